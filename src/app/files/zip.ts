import { Zip, ZipPassThrough } from 'fflate';

/** A zip file states its sizes in 32 bits. This leaves room for its headers. */
const MOST_BYTES = 4e9;

/** Stores files by their paths, uncompressed. Only one of them is in memory at a time. */
export async function zipOf(files: ReadonlyMap<string, Blob>): Promise<Blob> {
  if ([...files.values()].reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
    throw new RangeError('A zip file holds 4 GB at most.');
  const parts: Blob[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  });
  for (const [path, content] of files) {
    const entry = new ZipPassThrough(path);
    zip.add(entry);
    entry.push(new Uint8Array(await content.arrayBuffer()), true);
  }
  zip.end();
  return new Blob(parts, { type: 'application/zip' });
}
