import { basename, join, resolve } from 'node:path';
import { statusFault } from '../../audio/binding/status-fault.ts';
import type { NodeType } from '../../audio/define-node.ts';
import { maxRenderSeconds } from '../../audio/files/encode/wav.ts';
import { checkRange, planExcerpt, startExcerpt } from '../../audio/render/excerpt.ts';
import { embeddedSamples } from '../../audio/render/render-file.ts';
import { stemsOf } from '../../audio/render/stems.ts';
import { titleOf } from '../../graph/files/title.ts';
import type { Call } from './arguments.ts';
import { FAULTY_PATCH, UsageError } from './failure.ts';
import { formatFault, readPatchFile } from './read-file.ts';
import { readSettings } from './render-settings.ts';
import { checkOutput, makeFolder, writeWhole } from './write-file.ts';

/** A file to write: the mix, or the stem of a track. */
interface Target {
  readonly path: string;
  readonly title: string;
  readonly track?: string;
}

export async function render(
  { files: [file = ''], flags }: Call,
  types: readonly NodeType[],
): Promise<number> {
  const { output, format, range, sampleRate, bits } = readSettings(flags);
  await checkOutput(output, file);
  const reading = await readPatchFile(file, types, flags.soundfont);
  for (const fault of reading.faults) console.error(formatFault(file, fault));
  if (!reading.patch || reading.faults.length > 0) return FAULTY_PATCH;

  const [{ patch }, host] = [reading, embeddedSamples(reading)];
  const problem = checkRange(patch, range);
  if (problem) throw new UsageError(problem);
  const excerpt = await planExcerpt(patch, { ...range, host, sampleRate });
  const longest = maxRenderSeconds(sampleRate);
  if (excerpt.frames > longest * sampleRate)
    throw new UsageError(
      `The song is over ${longest} seconds long. Render it in parts, with --from and --seconds.`,
    );

  const targets: Target[] = [
    { path: output, title: titleOf(patch.document, basename(file === '-' ? output : file)) },
  ];
  if (flags.stems !== undefined) {
    const stems = stemsOf(patch);
    if (stems.length === 0) throw new UsageError('--stems needs a song with tracks.');
    await makeFolder(flags.stems);
    for (const { id, name } of stems) {
      const path = join(flags.stems, `${name}.${format.extension}`);
      if (resolve(path) === resolve(output))
        throw new UsageError(`${path} would be both the mix and a stem.`);
      await checkOutput(path, file);
      targets.push({ path, title: name, track: id });
    }
  }

  const told = new Set<string>();
  for (const { path, title, track } of targets) {
    const onProgress = (done: number): void => showProgress(`Rendering ${path}: ${Math.floor(done * 100)}%`);
    const { frames, statuses, blocks } = await startExcerpt(patch, excerpt, { host, track, onProgress });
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
    const options = {
      sampleRate,
      frames,
      bits,
      dither: !flags['no-dither'],
      title: format.isTagged && title,
    };
    if (!tell() || !(await writeWhole(path, (await format.load())(blocks, options), tell)))
      return FAULTY_PATCH;
  }
  return 0;
}

function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
}
