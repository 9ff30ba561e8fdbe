/** Reads numbers that are not aligned to bytes, the highest bit first. */
export class BitReader {
  /** In bits. */
  position = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isOverrun(): boolean {
    return this.position > 8 * this.#bytes.length;
  }

  /** Up to 32 bits. Past the end they are 0. */
  read(count: number): number {
    if (count > 24) return this.read(count - 16) * 2 ** 16 + this.read(16);
    if (count <= 0) return 0;
    const [bytes, at] = [this.#bytes, this.position >>> 3];
    const word =
      ((bytes[at] ?? 0) << 24) |
      ((bytes[at + 1] ?? 0) << 16) |
      ((bytes[at + 2] ?? 0) << 8) |
      (bytes[at + 3] ?? 0);
    const value = (word << (this.position & 7)) >>> (32 - count);
    this.position += count;
    return value;
  }

  readSigned(count: number): number {
    return toSigned(this.read(count), count);
  }
}

/** The lowest `bits` bits, as a number in two's complement. */
export const toSigned = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);
