import { SvgError } from './errors.ts';
import { LIMITS, limitError } from './limits.ts';

/** The length of all that precedes the content: up to the DOCTYPE's end, or else the declaration's. */
export function prologLength(text: string): number {
  const declaration = /^\uFEFF?(?:\s*<\?xml\s[^>]*>)?/.exec(text)?.[0].length ?? 0;
  const misc = /\s+|<!--.*?-->|<\?.*?\?>/sy;
  const doctype = /<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>/sy;
  misc.lastIndex = doctype.lastIndex = declaration;
  while (misc.test(text)) doctype.lastIndex = misc.lastIndex;
  return doctype.test(text) ? doctype.lastIndex : declaration;
}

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
