import { constants, createWriteStream } from 'node:fs';
import { access, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { statusFault } from '../../audio/binding/status-fault.ts';
import type { NodeType } from '../../audio/define-node.ts';
import { BIT_DEPTHS, type BitDepth, blocksOf } from '../../audio/files/encode/encoder.ts';
import { checkFormat, soundFormatOf } from '../../audio/files/encode/formats.ts';
import { maxRenderSeconds } from '../../audio/files/encode/wav.ts';
import { samplesOf } from '../../audio/files/pcm.ts';
import type { Status } from '../../audio/node-type.ts';
import { renderFile } from '../../audio/render/render-file.ts';
import { titleOf } from '../../graph/files/title.ts';
import { parseNumber } from '../../graph/values/parse-value.ts';
import { type Call, type Flags, wholeNumber } from './arguments.ts';
import { FAULTY_PATCH, reasonOf, UsageError } from './failure.ts';
import { formatFault, readPatchFile } from './read-file.ts';

interface Settings {
  readonly output: string;
  readonly seconds: number;
  readonly sampleRate: number;
  readonly bits: BitDepth;
}

export async function render(
  { files: [file = ''], flags }: Call,
  types: readonly NodeType[],
): Promise<number> {
  const { output, seconds, sampleRate, bits } = readSettings(flags);
  await checkOutput(output, file);
  const reading = await readPatchFile(file, types);
  for (const fault of reading.faults) console.error(formatFault(file, fault));
  if (!reading.patch || reading.faults.length > 0) return FAULTY_PATCH;

  const { patch } = reading;
  const statuses = new Map<string, Status>();
  const buffer = await renderFile(reading, {
    seconds,
    sampleRate,
    onProgress: (done) => showProgress(`Rendering ${file}: ${Math.floor(done * 100)}%`),
    onStatus: (id, status) => statuses.set(id, status),
  }).finally(() => showProgress(''));

  for (const [id, status] of statuses) console.error(formatFault(file, statusFault(patch, id, status)));
  if ([...statuses.values()].some(({ kind }) => kind === 'error')) return FAULTY_PATCH;
  const format = soundFormatOf(output);
  const title = format.isTagged && titleOf(patch.document, basename(file === '-' ? output : file));
  const options = { sampleRate, frames: buffer.length, bits, dither: !flags['no-dither'], title };
  await writeWhole(output, (await format.load())(blocksOf(samplesOf(buffer).channels), options));
  return 0;
}

function readSettings({ output, seconds = '10', rate = '48000', bits = '16' }: Flags): Settings {
  if (!output) throw new UsageError('render needs -o OUT.wav.');
  const depth = BIT_DEPTHS.find((choice) => String(choice) === bits);
  if (!depth) throw new UsageError(`--bits takes 16, 24 or 32, not "${bits}".`);
  const sampleRate = wholeNumber('rate', rate, 8000, 192_000);
  const obstacle = checkFormat(soundFormatOf(output), { sampleRate, bits: depth });
  if (obstacle) throw new UsageError(obstacle);
  const length = parseNumber(seconds, 's');
  if (length.problem !== undefined) throw new UsageError(`--seconds: ${length.problem}.`);
  const longest = maxRenderSeconds(sampleRate);
  if (length.value * sampleRate < 1 || length.value > longest) {
    throw new UsageError(
      `--seconds takes a length above 0 and up to ${longest} at this rate, not "${seconds}".`,
    );
  }
  return { output, seconds: length.value, sampleRate, bits: depth };
}

const cannotWrite = (output: string, reason: string): UsageError =>
  new UsageError(`Cannot write ${output}: ${reason}.`);

/** Checks that the output can be written before a long render, and not after it. */
async function checkOutput(output: string, input: string): Promise<void> {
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

function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
}

/** An earlier file stays until the new one is complete. A pipe or a device is written to as it is. */
async function writeWhole(output: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  const existing = await stat(output).catch(() => undefined);
  const path = existing?.isFile() ? await realpath(output) : output;
  const draft = existing && !existing.isFile() ? undefined : `${path}.${process.pid}.part`;
  try {
    await pipeline(bytes, createWriteStream(draft ?? path));
    if (draft) await rename(draft, path);
  } catch (error) {
    if (draft) await rm(draft, { force: true });
    throw cannotWrite(output, reasonOf(error));
  }
}
