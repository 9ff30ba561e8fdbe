import { basename } from 'node:path';
import { statusFault } from '../../audio/binding/status-fault.ts';
import type { NodeType } from '../../audio/define-node.ts';
import { BIT_DEPTHS, type BitDepth } from '../../audio/files/encode/encoder.ts';
import { checkFormat, soundFormatOf } from '../../audio/files/encode/formats.ts';
import { maxRenderSeconds } from '../../audio/files/encode/wav.ts';
import { startRenderOfFile } from '../../audio/render/render-file.ts';
import { titleOf } from '../../graph/files/title.ts';
import { parseNumber } from '../../graph/values/parse-value.ts';
import { type Call, type Flags, wholeNumber } from './arguments.ts';
import { FAULTY_PATCH, UsageError } from './failure.ts';
import { formatFault, readPatchFile } from './read-file.ts';
import { checkOutput, writeWhole } from './write-file.ts';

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
  const reading = await readPatchFile(file, types, flags.soundfont);
  for (const fault of reading.faults) console.error(formatFault(file, fault));
  if (!reading.patch || reading.faults.length > 0) return FAULTY_PATCH;

  const { patch } = reading;
  const onProgress = (done: number): void => showProgress(`Rendering ${file}: ${Math.floor(done * 100)}%`);
  const { frames, statuses, blocks } = await startRenderOfFile(reading, { seconds, sampleRate, onProgress });
  const told = new Set<string>();
  /** Says what has not been said yet, and returns whether all is well enough to go on. */
  const tell = (): boolean => {
    showProgress('');
    for (const [id, status] of statuses()) {
      const line = formatFault(file, statusFault(patch, id, status));
      if (!told.has(line)) console.error(line);
      told.add(line);
    }
    return [...statuses().values()].every(({ kind }) => kind !== 'error');
  };
  if (!tell()) return FAULTY_PATCH;

  const format = soundFormatOf(output);
  const title = format.isTagged && titleOf(patch.document, basename(file === '-' ? output : file));
  const bytes = (await format.load())(blocks, {
    sampleRate,
    frames,
    bits,
    dither: !flags['no-dither'],
    title,
  });
  return (await writeWhole(output, bytes, tell)) ? 0 : FAULTY_PATCH;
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

function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
}
