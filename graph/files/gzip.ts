import { SvgError } from '../svg/errors.ts';
import { LIMITS, limitError } from '../svg/limits.ts';

// Gzip can expand a thousandfold, so the input goes in small steps and the limit is seen in time.
const STEP = 2 ** 14;

export const gzip = (file: Blob): Promise<Blob> =>
  new Response(file.stream().pipeThrough(new CompressionStream('gzip'))).blob();

/** @throws {SvgError} if the data is damaged, or as soon as it has expanded past the limit of a file. */
export async function gunzip(file: Blob): Promise<Blob> {
  const packed = new Uint8Array(await file.arrayBuffer());
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const parts: Uint8Array<ArrayBuffer>[] = [];

  const feed = async (): Promise<void> => {
    for (let at = 0; at < packed.length; at += STEP) await writer.write(packed.subarray(at, at + STEP));
    await writer.close();
  };
  const drain = async (): Promise<void> => {
    let size = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      if (size > LIMITS.bytes) throw limitError('bytes');
      parts.push(next.value);
    }
  };

  try {
    await Promise.all([feed(), drain()]);
  } catch (error) {
    if (!(error instanceof SvgError)) throw new SvgError('The compressed data is damaged or cut short.');
    await reader.cancel();
    throw error;
  }
  return new Blob(parts);
}
