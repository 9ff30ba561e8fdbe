// The little of WebAssembly's binary format that a kernel needs.
import type { Instruction } from '../../ir.ts';
import { LANES, VECTOR_BYTES } from '../../memory-map.ts';

export const Plain = {
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  brIf: 0x0d,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  i32Load: 0x28,
  i32Store: 0x36,
  i32: 0x41,
  ltS: 0x48,
  ltU: 0x49,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
  or: 0x72,
  shl: 0x74,
  noResult: 0x40,
} as const;

export const Simd = {
  load: 0,
  load32Splat: 9,
  load64Splat: 10,
  store: 11,
  constant: 12,
  shuffle: 13,
  i32Splat: 17,
  i32Extract: 27,
  i32Replace: 28,
  anyTrue: 83,
  load32Lane: 86,
  load64Lane: 87,
  store32Lane: 90,
  store64Lane: 91,
  shl: 171,
  shrU: 173,
  wideShl: 203,
  wideShrU: 205,
} as const;

/** For single precision or integers, then for 64 bits if that differs. */
const INSTRUCTIONS: Readonly<Record<Instruction, readonly [number, number?]>> = {
  eq: [65, 71],
  ne: [66, 72],
  lt: [67, 73],
  le: [69, 75],
  and: [78],
  andNot: [79],
  or: [80],
  xor: [81],
  select: [82],
  narrow: [94],
  widen: [95],
  floor: [104, 117],
  nearest: [106, 148],
  iadd: [174, 206],
  isub: [177],
  imul: [181, 213],
  imin: [182],
  imax: [184],
  abs: [224, 236],
  neg: [225, 237],
  sqrt: [227, 239],
  add: [228, 240],
  sub: [229, 241],
  mul: [230, 242],
  div: [231, 243],
  // The "pseudo" minimum and maximum, which are one machine instruction each.
  min: [234, 246],
  max: [235, 247],
  toInt: [248, 252],
  fromInt: [250],
};

function unsigned(value: number, bytes: number[] = []): number[] {
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

/** Writes a function's body. */
export class Assembler {
  readonly bytes: number[] = [];
  /** Where each `rarelyIf` is among the bytes. */
  readonly rareBranches: number[] = [];
  readonly #vector = new Uint8Array(VECTOR_BYTES);
  readonly #floats = new Float32Array(this.#vector.buffer);
  readonly #doubles = new Float64Array(this.#vector.buffer);
  readonly #integers = new Int32Array(this.#vector.buffer);

  plain(...codes: number[]): this {
    for (const code of codes) this.bytes.push(code);
    return this;
  }

  /** Opens a branch that is seldom taken. */
  rarelyIf(): this {
    this.rareBranches.push(this.bytes.length);
    return this.plain(Plain.if, Plain.noResult);
  }

  get(local: number): this {
    return this.#indexed(Plain.get, local);
  }

  set(local: number): this {
    return this.#indexed(Plain.set, local);
  }

  tee(local: number): this {
    return this.#indexed(Plain.tee, local);
  }

  i32(value: number): this {
    let rest = value | 0;
    this.bytes.push(Plain.i32);
    for (; rest < -0x40 || rest > 0x3f; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
    return this;
  }

  simd(code: number): this {
    return this.#indexed(0xfd, code);
  }

  instruction(name: Instruction, wide = false): this {
    const [single, double = single] = INSTRUCTIONS[name];
    return this.simd(wide ? double : single);
  }

  /** Follows a load or a store: what to add to the address on the stack. */
  offset(bytes: number): this {
    return this.#indexed(0, bytes);
  }

  /** A vector with the same in each lane. */
  splat(value: number, wide = false): this {
    (wide ? this.#doubles : this.#floats).fill(value);
    return this.#constant();
  }

  integers(valueAt: (lane: number) => number): this {
    for (let lane = 0; lane < LANES; lane++) this.#integers[lane] = valueAt(lane);
    return this.#constant();
  }

  /** Gives each lane one of the eight of the two vectors on the stack. */
  shuffle(sourceOf: (lane: number) => number): this {
    this.simd(Simd.shuffle);
    for (let byte = 0; byte < VECTOR_BYTES; byte++) this.bytes.push(4 * sourceOf(byte >> 2) + (byte & 3));
    return this;
  }

  #constant(): this {
    this.simd(Simd.constant);
    for (let byte = 0; byte < VECTOR_BYTES; byte++) this.bytes.push(this.#vector[byte] ?? 0);
    return this;
  }

  #indexed(code: number, index: number): this {
    this.bytes.push(code);
    unsigned(index, this.bytes);
    return this;
  }
}

const [I32, V128] = [0x7f, 0x7b];
const name = (text: string): number[] => [text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))];

export interface FunctionBody {
  /** As the code section holds it. */
  readonly code: readonly number[];
  /** The places of the branches that are seldom taken, counted from the list of locals. */
  readonly rareBranches: readonly number[];
}

/** Its integer locals come before its vectors. */
export function functionBody(
  { bytes, rareBranches }: Assembler,
  integers: number,
  vectors: number,
): FunctionBody {
  const locals = [2, ...unsigned(integers), I32, ...unsigned(vectors), V128];
  return {
    code: unsigned(locals.length + bytes.length + 1).concat(locals, bytes, Plain.end),
    rareBranches: rareBranches.map((place) => locals.length + place),
  };
}

type Bytes = readonly number[];

/** A section that has no id of its own is known by its `title`. */
function section(id: number, entries: readonly Bytes[], title: Bytes = []): Bytes[] {
  const head = [...title, ...unsigned(entries.length)];
  return [
    [id, ...unsigned(entries.reduce((size, { length }) => size + length, head.length))],
    head,
    ...entries,
  ];
}

/** An engine that knows these keeps its spills out of the usual path. Any other skips the section. */
function branchHints(bodies: readonly FunctionBody[]): Bytes[] {
  const UNLIKELY = [1, 0];
  const entries = bodies.flatMap(({ rareBranches }, index) => {
    const hints = rareBranches.flatMap((place) => [...unsigned(place), ...UNLIKELY]);
    return hints.length > 0 ? [[...unsigned(index), ...unsigned(rareBranches.length), ...hints]] : [];
  });
  return entries.length > 0 ? section(0, entries, name('metadata.code.branch_hint')) : [];
}

/** A module that imports `engine.memory`, and exports functions of four integers by their numbers. */
export function assemble(bodies: readonly FunctionBody[]): Uint8Array<ArrayBuffer> {
  const pieces = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [[0x60, 4, I32, I32, I32, I32, 0]]),
    ...section(2, [[...name('engine'), ...name('memory'), 2, 0, 1]]),
    ...section(
      3,
      bodies.map(() => [0]),
    ),
    ...section(
      7,
      bodies.map((_, index) => [...name(`${index}`), 0, ...unsigned(index)]),
    ),
    ...branchHints(bodies),
    ...section(
      10,
      bodies.map(({ code }) => code),
    ),
  ];
  const module = new Uint8Array(pieces.reduce((size, { length }) => size + length, 0));
  let end = 0;
  for (const piece of pieces) {
    module.set(piece, end);
    end += piece.length;
  }
  return module;
}
