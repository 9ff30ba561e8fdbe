// Values as C source.

/**
 * Any text as a string of UTF-8. All but letters, digits and the plainest marks are escaped, so it can hold
 * no trigraph and end no comment or string.
 */
export function stringOf(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    const letter = String.fromCharCode(byte);
    return /[\w .,:-]/.test(letter) ? letter : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${escaped.join('')}"`;
}

const FLOAT_MAX = 3.4e38;

export const floatOf = (value: number): string =>
  `${Math.fround(Math.max(-FLOAT_MAX, Math.min(FLOAT_MAX, value))).toExponential(8)}f`;

export type Initializer = number | string | readonly Initializer[];

/** The lowest 32-bit integer has no literal of its own. */
export const initializerOf = (value: Initializer): string =>
  typeof value === 'object'
    ? `{${value.map(initializerOf).join(', ')}}`
    : value === -(2 ** 31)
      ? 'INT32_MIN'
      : String(value);

const NUMBERS_IN_A_LINE = 16;

/** Defines constant arrays, and equal ones only once. */
export class Arrays {
  readonly definitions: string[] = [];
  readonly #names = new Map<string, string>();

  /** Gives its name. C has no empty array, so that gets one element of zeros. */
  define(type: string, name: string, items: ArrayLike<Initializer>): string {
    if (items.length === 0) return this.#named(`${type} @[1]`, name);
    const perLine = typeof items[0] === 'object' ? 1 : NUMBERS_IN_A_LINE;
    const lines: string[] = [];
    for (let start = 0; start < items.length; start += perLine) {
      const line: Initializer[] = Array.prototype.slice.call(items, start, start + perLine);
      lines.push(line.map(initializerOf).join(','));
    }
    return this.#named(`${type} @[] = {\n${lines.join(',\n')}}`, name);
  }

  #named(definition: string, stem: string): string {
    const known = this.#names.get(definition);
    if (known) return known;
    const name = `${stem}_${this.#names.size}`;
    this.#names.set(definition, name);
    this.definitions.push(`static const ${definition.replace('@', name)};`);
    return name;
  }
}
