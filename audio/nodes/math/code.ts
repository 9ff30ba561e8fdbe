import { fitText } from '../../../drawing/text-width.ts';
import type { Language, NumberParam, Signal } from '../../../graph/node-spec.ts';
import { defineNode, type NodeType } from '../../define-node.ts';
import type { Stereo } from '../../dsp/dsp.ts';
import type { Panel } from '../../panel.ts';
import { well } from '../display/plot.ts';
import { label, wholePanel } from '../parts/drawing.ts';
import { UNIT_WORDS } from './code/param.ts';
import { DECLARERS, MAX_LENGTH, parseProgram } from './code/parse.ts';
import { isPortName, portName, UnrolledProgram } from './code/unroll.ts';
import { SOUND_FUNCTIONS, SURROUNDINGS } from './code/words.ts';
import { Mistake } from './formula-parser.ts';
import { CONSTANTS, FUNCTIONS } from './formula-words.ts';

const FIRST_SOURCE = `in sound
param pull = 0.1
state level = 0
level = level + pull * (sound - level)
out smooth = level`;

/** One edit asks about the same text several times in a row, so the last answer is kept. */
let latest: { readonly source: string; readonly program: UnrolledProgram | Mistake } | undefined;

export function readProgram(source: string): UnrolledProgram | Mistake {
  if (latest?.source === source) return latest.program;
  try {
    latest = {
      source,
      program: new UnrolledProgram(
        parseProgram(source.replace(/¶\n|¶/g, (mark) => '\n'.padStart(mark.length))),
      ),
    };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    latest = { source, program: error };
  }
  return latest.program;
}

const restore = (stored: string): string => stored.replace(/¶\n?/g, '\n');

const language: Language = {
  keywords: [...DECLARERS, 'if', 'else', 'return', 'from', 'to', 'step'],
  functions: [...Object.keys({ ...FUNCTIONS, ...SOUND_FUNCTIONS }), 'left', 'right', 'stereo'],
  constants: Object.keys({ ...CONSTANTS, ...SURROUNDINGS }),
  units: [...UNIT_WORDS.keys()],
  // Optimisers take the line breaks out of attributes, so those that matter get a mark that stays: the one that
  // ends a comment, and that of an empty line, without which two words would run together.
  store: (text) => text.replace(/^(?:.*\/\/.*)?(?=\n)/gm, '$&¶'),
  restore,
  mistakeIn(source) {
    const program = readProgram(source);
    return program instanceof Mistake ? program : undefined;
  },
};

function check(source: string): string | undefined {
  const mistake = language.mistakeIn(source);
  const lines = source.slice(0, mistake?.from).split('\n');
  return mistake && `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}: ${mistake.message}`;
}

const [SHOWN_LINES, LINE_HEIGHT, INSET] = [12, 13, 6];

/** The start of the program. Its declarations are left out of a long one, as the ports and knobs show them. */
function shownLines(source: string): string[] {
  const all = restore(source).trim().split('\n', 500);
  const lines = all.length > SHOWN_LINES ? all.filter((line) => !/^(in |param |\s*$)/.test(line)) : all;
  return lines.length > SHOWN_LINES ? [...lines.slice(0, SHOWN_LINES - 1), '…'] : lines;
}

const listing: Panel = {
  width: 288,
  height: ({ source }) => shownLines(String(source)).length * LINE_HEIGHT + 2 * INSET,
  draw: (view) => [
    well(wholePanel(view)),
    ...shownLines(String(view.params.source)).map((line, row) => {
      const x = INSET + 4 * Math.min(8, line.search(/\S|$/));
      const text = fitText(line.trim().slice(0, 120), 11, view.width - INSET - x);
      return label({ x, y: INSET + (row + 0.5) * LINE_HEIGHT }, text);
    }),
  ],
};

type Declared = Pick<UnrolledProgram, 'inputs' | 'outputs' | 'params'>;

/** The ports that a program with a mistake seems to declare, so that its cables stay in place. */
function guessPorts(source: string): Declared {
  const [inputs, outputs]: [Record<string, Signal>, Record<string, Signal>] = [{}, {}];
  const params: Record<string, NumberParam> = {};
  const found = [
    ...source
      .slice(0, MAX_LENGTH)
      .toLowerCase()
      .matchAll(/(?:^|[;¶]) *(in|out|param) +(\w+)/gm),
  ];
  for (const [, kind, name = ''] of found.slice(0, 128)) {
    const port = portName(name);
    if (!isPortName(name) || port in inputs || port in outputs || port in params) continue;
    if (kind === 'param') params[port] = { default: 0, min: 0, max: 1 };
    else (kind === 'in' ? inputs : outputs)[port] = 'audio';
  }
  return { inputs, outputs, params };
}

/** Each program is a node type of its own. One with a mistake is silent. */
function typeOf(source: string): NodeType {
  const read = readProgram(source);
  const program = read instanceof Mistake ? undefined : read;
  const { inputs, outputs, params } = program ?? guessPorts(source);
  const help = 'The program. Its `in`, `out` and `param` lines make the ports and knobs.';
  return defineNode({
    type: 'code',
    family: 'math',
    keywords: ['program', 'script', 'gen', 'dsp', 'custom'],
    help: 'A node that you write in the patch: a small program with its own inputs, outputs, knobs and memory.',
    inputs,
    outputs,
    params: { source: { default: source, multiline: true, hidden: true, check, language, help }, ...params },
    channels: program?.isStereo ? 2 : 'input',
    panel: listing,
    derive({ source: wanted = FIRST_SOURCE }, before) {
      const plays = String(before?.params.source?.default);
      // While a program is being typed, its last good version plays on.
      const stays = before && (wanted === plays || (check(wanted) && !check(plays)));
      return stays ? before : typeOf(wanted);
    },
    modular(values, dsp) {
      const replay = program?.steps.replay(values, dsp);
      const results = Object.keys(outputs).map((name) => {
        const [left = 0, right] = (replay && program?.results.get(name)?.map(replay.value)) ?? [];
        return [name, right ? ([left, right] as Stereo) : left];
      });
      return Object.fromEntries(results);
    },
  });
}

export const code = typeOf(FIRST_SOURCE);
