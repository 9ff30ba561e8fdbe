import { viewOf } from '../pcm.ts';
import { bigEndian, NO_SETUP, textAt } from './coded-sound.ts';

/** An MP4 file is a tree of boxes, each with a size and a name. */
export interface Mp4Box {
  readonly name: string;
  /** Where its header begins, in its parent's content. */
  readonly start: number;
  readonly content: Uint8Array;
}

export function boxesIn(bytes: Uint8Array): Mp4Box[] {
  const boxes: Mp4Box[] = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    const stated = viewOf(bytes).getUint32(at);
    // 1 announces a size in 64 bits, and 0 stands for all that is left.
    const header = stated === 1 ? 16 : 8;
    const size = stated === 1 ? bigEndian(bytes.subarray(at + 8, at + 16)) : stated || bytes.length - at;
    if (size < header) break;
    boxes.push({
      name: textAt(bytes, at + 4, 4),
      start: at,
      content: bytes.subarray(at + header, at + size),
    });
    at += size;
  }
  return boxes;
}

/** The contents of all boxes at a path such as `mdia/minf`. */
export const boxesAt = (bytes: Uint8Array, path: string): Uint8Array[] =>
  path
    .split('/')
    .reduce(
      (parents, wanted) =>
        parents.flatMap(boxesIn).flatMap(({ name, content }) => (name === wanted ? [content] : [])),
      [bytes],
    );

/** Empty if there is none. */
export const boxAt = (bytes: Uint8Array, path: string): Uint8Array => boxesAt(bytes, path)[0] ?? NO_SETUP;

export const numberAt = (bytes: Uint8Array, at: number, size = 4): number =>
  bigEndian(bytes.subarray(at, at + size));

/** The rows of a table that follows a version and a count. */
export function rowsOf(box: Uint8Array, rowSize: number, start = 8): Uint8Array[] {
  const length = Math.min(numberAt(box, start - 4), Math.floor((box.length - start) / rowSize));
  return Array.from({ length }, (_, row) => box.subarray(start + row * rowSize, start + (row + 1) * rowSize));
}
