/** C in which each number is a hole, so that kernels which differ only in their numbers can share one function. */
export interface KernelSource {
  /** The function's body, with `HOLE` for each of the numbers. */
  readonly text: string;
  /** Each is 32 bits. */
  readonly numbers: readonly number[];
}

export const HOLE = '@';

/** Takes the numbers out of text in which `numeral` has marked them. */
export function sourceOf(marked: string): KernelSource {
  const numbers: number[] = [];
  const text = marked.replace(/@(\d+)/g, (_, digits) => {
    numbers.push(Number(digits));
    return HOLE;
  });
  return { text, numbers };
}

export const numeral = (bits: number): string => `${HOLE}${bits >>> 0}`;

const view = new DataView(new ArrayBuffer(8));

export function floatBits(value: number): number {
  view.setFloat32(0, value);
  return view.getInt32(0);
}

export function doubleBits(value: number): [upper: number, lower: number] {
  view.setFloat64(0, value);
  return [view.getInt32(0), view.getInt32(4)];
}
