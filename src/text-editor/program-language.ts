import { type CompletionContext, type CompletionResult, ifNotIn } from '@codemirror/autocomplete';
import { StreamLanguage, type StringStream } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Language } from '../../graph/node-spec.ts';

interface Reading {
  inComment: boolean;
  afterNumber: boolean;
  /** How many braces are open. */
  depth: number;
}

function readToken(
  stream: StringStream,
  state: Reading,
  { keywords, constants, units }: Language,
): string | null {
  if (stream.eatSpace()) return null;
  const { afterNumber } = state;
  state.afterNumber = false;
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (stream.match(/^\/\/.*/)) return 'comment';
  state.afterNumber = Boolean(stream.match(/^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i));
  if (state.afterNumber) return 'number';
  if (!stream.match(/^[a-z_]\w*/i)) {
    const mark = stream.next();
    state.depth = Math.max(0, state.depth + Number(mark === '{') - Number(mark === '}'));
    return null;
  }
  const word = stream.current().toLowerCase();
  if (afterNumber && units.includes(word)) return 'unit';
  if (keywords.includes(word)) return 'keyword';
  if (stream.peek() === '(') return 'call';
  return constants.includes(word) ? 'atom' : null;
}

/** The words of the language, and the names that the program uses elsewhere. */
function complete(
  context: CompletionContext,
  { keywords, functions, constants }: Language,
): CompletionResult | null {
  const word = context.matchBefore(/\b[a-z_]\w*/i);
  if (!word && !context.explicit) return null;
  const from = word?.from ?? context.pos;
  const elsewhere = `${context.state.sliceDoc(0, from)} ${context.state.sliceDoc(context.pos)}`.replace(
    /\/\/.*|\/\*[\s\S]*?(\*\/|$)/g,
    '',
  );
  const builtIn = new Set([...keywords, ...functions, ...constants]);
  const own = new Set(elsewhere.match(/\b[a-z_]\w*/gi)?.filter((name) => !builtIn.has(name)));
  const options = [
    ...[...own].map((label) => ({ label, boost: 1 })),
    ...functions.map((label) => ({ label, apply: `${label}(`, detail: 'function' })),
    ...[...keywords, ...constants].map((label) => ({ label })),
  ];
  return { from, options, validFor: /^\w*$/ };
}

/** Highlighting, indentation and completion, for a language with C's comments and braces. */
export const programLanguage = (language: Language): Extension => [
  EditorView.lineWrapping,
  StreamLanguage.define<Reading>({
    startState: () => ({ inComment: false, afterNumber: false, depth: 0 }),
    token: (stream, state) => readToken(stream, state, language),
    indent: ({ depth }, next, { unit }) => Math.max(0, depth - Number(next.startsWith('}'))) * unit,
    tokenTable: { call: tags.function(tags.variableName) },
    languageData: {
      commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
      indentOnInput: /^\s*\}$/,
      autocomplete: ifNotIn(['comment'], (context) => complete(context, language)),
    },
  }),
];
