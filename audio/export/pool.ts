type Data = Uint8Array | Int32Array | Float32Array | Float64Array;

const bytesOf = ({ buffer, byteOffset, byteLength }: Data): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** FNV-1a. */
export function hashOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193);
  return hash >>> 0;
}

/** As C, so many bytes of floats still fit in one string. */
const MOST_MEGABYTES = 128;

/** Numbers runs of bytes, and keeps equal ones once: most tables and kernels are the same at every sample rate. */
export class Pool {
  readonly items: Uint8Array[] = [];
  readonly #known = new Map<Data, number>();
  readonly #byHash = new Map<number, number[]>();
  #size = 0;

  /** @throws {RangeError} once it would hold more than an export can. */
  add(data: Data): number {
    const index = this.#known.get(data) ?? this.#find(bytesOf(data));
    this.#known.set(data, index);
    return index;
  }

  #find(bytes: Uint8Array): number {
    const hash = hashOf(bytes);
    const alike = this.#byHash.get(hash) ?? [];
    const isEqual = (item: Uint8Array | undefined): boolean =>
      item?.length === bytes.length && item.every((byte, at) => byte === bytes[at]);
    const found = alike.find((index) => isEqual(this.items[index]));
    if (found !== undefined) return found;
    this.#size += bytes.length;
    if (this.#size > MOST_MEGABYTES * 2 ** 20)
      throw new RangeError(`An export holds ${MOST_MEGABYTES} MB of decoded samples and tables at most.`);
    this.#byHash.set(hash, [...alike, this.items.length]);
    return this.items.push(bytes) - 1;
  }
}
