import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { fromBase64, toBase64 } from './base64.ts';

/** A sample, an impulse response or a picture that a patch carries. */
export interface Asset {
  /** The first 80 bits of the content's SHA-256, in hexadecimal. */
  readonly id: string;
  readonly name: string;
  readonly blob: Blob;
  /** The same bytes as they stand in a file, kept so that saving and copying encode nothing. */
  readonly pieces: readonly string[];
}

/** Gives 1 MB of base64 with no padding. libxml2, which many viewers use, refuses a run of 10 MB. */
const PIECE_BYTES = 3 * 2 ** 18;

const idOf = (hash: ReturnType<typeof sha256.create>): string => bytesToHex(hash.digest().subarray(0, 10));

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Gets the share that is done, from 0 to 1. */
  onProgress?(done: number): void;
}

/** Hashes and encodes the file a piece at a time, so that the page stays responsive. */
export async function readAsset(file: Blob, name: string, options: ReadOptions): Promise<Asset> {
  const hash = sha256.create();
  const pieces: string[] = [];
  // A File follows what is on disk, and cannot be read once that changes, so the bytes are copied.
  const parts: Blob[] = [];
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    const bytes = new Uint8Array(await file.slice(at, at + PIECE_BYTES).arrayBuffer());
    options.signal?.throwIfAborted();
    hash.update(bytes);
    pieces.push(toBase64(bytes));
    parts.push(new Blob([bytes]));
    options.onProgress?.((at + bytes.length) / file.size);
  }
  return { id: idOf(hash), name, blob: new Blob(parts, { type: file.type }), pieces };
}

/** Gives nothing if a piece is not base64. */
export function decodeAsset(pieces: readonly string[], name: string, type: string): Asset | undefined {
  const hash = sha256.create();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (const piece of pieces) {
    const bytes = fromBase64(piece);
    if (!bytes) return undefined;
    hash.update(bytes);
    parts.push(bytes);
  }
  return { id: idOf(hash), name, blob: new Blob(parts, { type }), pieces };
}

export function assetOfBytes(bytes: Uint8Array<ArrayBuffer>, name: string): Asset {
  const pieces = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, index) =>
    toBase64(bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES)),
  );
  return { id: idOf(sha256.create().update(bytes)), name, blob: new Blob([bytes]), pieces };
}
