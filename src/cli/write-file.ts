import { constants, createWriteStream } from 'node:fs';
import { access, mkdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { reasonOf, UsageError } from './failure.ts';

export const STANDARD_OUTPUT = '-';

const cannotWrite = (output: string, reason: string): UsageError =>
  new UsageError(`Cannot write ${output}: ${reason}.`);

/** Checks that the output can be written before a long render, and not after it. */
export async function checkOutput(output: string, input: string): Promise<void> {
  if (output === STANDARD_OUTPUT) {
    if (process.stdout.isTTY) throw cannotWrite('to a terminal', 'pipe the output into a program or a file');
    return;
  }
  const [target, source] = await Promise.all(
    [output, input].map((path) => stat(path).catch(() => undefined)),
  );
  if (target?.isDirectory()) throw cannotWrite(output, 'it is a folder');
  if (target?.isFile() && target.ino === source?.ino && target.dev === source.dev) {
    throw cannotWrite(output, 'it is the patch itself');
  }
  await access(target ? output : dirname(output), constants.W_OK).catch((error) => {
    throw cannotWrite(output, reasonOf(error));
  });
}

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((error) => {
    throw cannotWrite(path, error.code === 'EEXIST' ? 'it is not a folder' : reasonOf(error));
  });
}

/**
 * An earlier file stays until the new one is complete, and for good unless `isGood` then holds, which is
 * what this returns. A pipe or a device is written to as it is.
 */
export async function writeWhole(
  output: string,
  bytes: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  isGood: () => boolean = () => true,
): Promise<boolean> {
  const isStandard = output === STANDARD_OUTPUT;
  const existing = isStandard ? undefined : await stat(output).catch(() => undefined);
  const path = existing?.isFile() ? await realpath(output) : output;
  const draft = isStandard || (existing && !existing.isFile()) ? undefined : `${path}.${process.pid}.part`;
  // An interrupted render would otherwise leave its draft behind.
  const interrupt = (signal: NodeJS.Signals): void =>
    void rm(draft ?? '', { force: true }).then(() => process.kill(process.pid, signal));
  if (draft) process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await pipeline(bytes, isStandard ? process.stdout : createWriteStream(draft ?? path));
    if (!isGood()) return false;
    if (draft) await rename(draft, path);
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    // The reader has had enough, as `head` has.
    if (code === 'EPIPE') return true;
    throw syscall ? cannotWrite(output, reasonOf(error)) : error;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    if (draft) await rm(draft, { force: true });
  }
}
