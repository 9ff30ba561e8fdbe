// An export leaves a list of what it wrote, so that the next can tell its own files from the user's.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Exported } from './target.ts';

export const MANIFEST = '.inkpatch-export.json';

export interface Manifest {
  /** The digest of each, by name. */
  readonly files: Readonly<Record<string, string>>;
  readonly parameterOrder: readonly string[];
}

export const digestOf = (bytes: Uint8Array): string => bytesToHex(sha256(bytes));

/** Gives nothing for text that no export wrote. */
export function readManifest(text: string): Manifest | undefined {
  try {
    const { files, parameterOrder } = JSON.parse(text);
    const isText = (value: unknown): boolean => typeof value === 'string';
    return Object.values(files).every(isText) && parameterOrder.every(isText)
      ? { files, parameterOrder }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The bytes of an export's files, and last those of its manifest, which keeps what `earlier` lists of others. */
export function withManifest(
  { files, parameterOrder }: Exported,
  earlier?: Manifest,
): Map<string, Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder();
  const all = new Map<string, Uint8Array<ArrayBuffer>>(
    Object.entries(files).map(([name, text]) => [name, encoder.encode(text)]),
  );
  const manifest: Manifest = {
    files: {
      ...earlier?.files,
      ...Object.fromEntries([...all].map(([name, bytes]) => [name, digestOf(bytes)])),
    },
    parameterOrder: parameterOrder ?? earlier?.parameterOrder ?? [],
  };
  return all.set(MANIFEST, encoder.encode(`${JSON.stringify(manifest, undefined, 2)}\n`));
}
