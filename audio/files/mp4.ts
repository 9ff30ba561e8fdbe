import { fourLetters } from './pcm.ts';

interface Atom {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

function atomsIn(file: DataView, start: number, end: number): Atom[] {
  const atoms: Atom[] = [];
  for (let at = start; at + 8 <= end; ) {
    const stated = file.getUint32(at);
    const size = stated === 1 && at + 16 <= end ? Number(file.getBigUint64(at + 8)) : stated;
    if (size < 8 || at + size > end) break;
    atoms.push({ name: fourLetters(file, at + 4), start: at, end: at + size });
    at += size;
  }
  return atoms;
}

/**
 * Most MP4 files end with their index, and a decoder that cannot seek needs it first. This moves it
 * there. Any other file comes back as it is.
 */
export function withIndexFirst(buffer: ArrayBuffer): ArrayBuffer {
  const atoms = atomsIn(new DataView(buffer), 0, buffer.byteLength);
  const [data, index] = ['mdat', 'moov'].map((wanted) => atoms.find(({ name }) => name === wanted));
  if (!data || !index || index.start < data.start) return buffer;

  const shift = index.end - index.start;
  const bytes = new Uint8Array(buffer.slice(0));
  bytes.copyWithin(data.start + shift, data.start, index.start);
  bytes.set(new Uint8Array(buffer, index.start, shift), data.start);

  const file = new DataView(bytes.buffer);
  let found: Atom[] = [{ name: 'moov', start: data.start, end: data.start + shift }];
  for (const step of [/trak/, /mdia/, /minf/, /stbl/, /stco|co64/]) {
    found = found
      .flatMap(({ start, end }) => atomsIn(file, start + 8, end))
      .filter(({ name }) => step.test(name));
  }
  for (const { name, start, end } of found) {
    // No file that we can hold needs the upper half of a 64-bit offset.
    const width = name === 'co64' ? 8 : 4;
    for (let at = start + 12 + width; at + 4 <= end; at += width)
      file.setUint32(at, file.getUint32(at) + shift);
  }
  return bytes.buffer;
}
