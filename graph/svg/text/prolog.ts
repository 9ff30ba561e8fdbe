import { SvgError } from '../errors.ts';
import { LIMITS, limitError } from '../limits.ts';

/** Where the DOCTYPE that begins at `start` ends. Brackets count only outside quotes, comments and instructions. */
function doctypeEnd(text: string, start: number): number | undefined {
  const token = /"[^"]*"?|'[^']*'?|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|[[\]>]/gs;
  token.lastIndex = start;
  let isInSubset = false;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '[' || match[0] === ']') isInSubset = match[0] === '[';
    else if (match[0] === '>' && !isInSubset) return token.lastIndex;
  }
  return undefined;
}

const declarationLength = (text: string): number =>
  /^\uFEFF?(?:\s*<\?xml\s[^>]*>)?/.exec(text)?.[0].length ?? 0;

function doctypeStart(text: string): number | undefined {
  const misc = /\s+|<!--.*?-->|<\?.*?\?>/sy;
  let start = declarationLength(text);
  misc.lastIndex = start;
  while (misc.test(text)) start = misc.lastIndex;
  return text.startsWith('<!DOCTYPE', start) ? start : undefined;
}

/** The length of all that precedes the content: up to the DOCTYPE's end, or else the declaration's. */
export function prologLength(text: string): number {
  const start = doctypeStart(text);
  return (start === undefined ? undefined : doctypeEnd(text, start)) ?? declarationLength(text);
}

/** The XML parser ignores a DOCTYPE, and takes the first `]>` for its end even inside quotes, so it gets none. */
export const withoutDoctype = (prolog: string): string => prolog.slice(0, doctypeStart(prolog));

const DECLARATION = /<!--.*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')/gs;
const REFERENCE = /&([^\s&;#]+);/g;

/** The entities that a DOCTYPE declares in the file itself. External ones are never fetched. */
export class Entities {
  readonly #declared = new Map<string, string>();
  #spent = 0;

  constructor(prolog: string) {
    for (const [, name, doubleQuoted, singleQuoted] of prolog.matchAll(DECLARATION)) {
      if (name && !this.#declared.has(name)) this.#declared.set(name, doubleQuoted ?? singleQuoted ?? '');
    }
  }

  /** Replaces references to declared entities with their markup, and leaves all others. */
  expand(markup: string, open: readonly string[] = []): string {
    return markup.replace(REFERENCE, (reference, name: string) => {
      const value = this.#declared.get(name);
      if (value === undefined) return reference;
      if (open.includes(name)) throw new SvgError(`The entity ${reference} refers to itself.`);
      if (open.length > LIMITS.depth) throw limitError('depth');
      this.#spent += value.length + 1;
      if (this.#spent > LIMITS.entityText) throw limitError('entityText');
      return this.expand(value, [...open, name]);
    });
  }
}
