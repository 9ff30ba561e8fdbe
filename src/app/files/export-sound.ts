import type { BitDepth } from '../../../audio/files/encode/encoder.ts';
import type { SoundFormat } from '../../../audio/files/encode/formats.ts';
import { type ExcerptRange, planExcerpt, startExcerpt } from '../../../audio/render/excerpt.ts';
import { stemsOf } from '../../../audio/render/stems.ts';
import { titleOf } from '../../../graph/files/title.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import type { App } from '../create-app.ts';
import { EXPORT_ADVICE, LevelWatch } from '../notices/level-advice.ts';
import { download, withExtension } from './disk.ts';

export interface SoundExport {
  readonly format: SoundFormat;
  readonly range: ExcerptRange;
  readonly sampleRate: number;
  readonly bits: BitDepth;
  /** The download is then a zip, with the mix and a folder of the tracks. */
  readonly stems: boolean;
}

export async function exportSound({ workspace, notices }: App, settings: SoundExport): Promise<void> {
  const { format, range, sampleRate, bits } = settings;
  const { editor, patch, typeLoader, services } = workspace.patcher;
  const patchName = workspace.home.peek()?.name ?? '';
  const mixName = withExtension(patchName, format.extension);
  const name = settings.stems ? withExtension(patchName, 'zip') : mixName;
  const words = { topic: 'export', doing: `Exporting "${name}"…`, failed: `"${name}" was not exported.` };
  notices.clear(EXPORT_ADVICE);
  await notices.run(words, async ({ signal, onProgress }) => {
    await typeLoader.load();
    // A copy, so that editing can go on meanwhile.
    const copy = readPatch(parseSvg(editor.text()), [...patch.types.values()]);
    const host = { loadAudio: services.loadAudio, findFile: services.findFile };
    const excerpt = await planExcerpt(copy, { ...range, host, signal, sampleRate });
    const encode = await format.load();
    const stems = settings.stems ? stemsOf(copy) : [];
    const files = new Map<string, Blob>();

    async function render(path: string, title: string, track?: string): Promise<string[]> {
      const { frames, blocks, statuses } = await startExcerpt(copy, excerpt, {
        host,
        signal,
        track,
        onProgress: (done) => onProgress((files.size + done) / (stems.length + 1)),
      });
      const [level, parts] = [new LevelWatch(), [] as Blob[]];
      const options = { sampleRate, frames, bits, title: format.isTagged && title };
      for await (const bytes of encode(level.watch(blocks), options)) parts.push(new Blob([bytes]));
      files.set(path, new Blob(parts, { type: format.type }));
      const remarks = [...statuses()].map(
        ([id, { text }]) => `In "${path}", ${copy.node(id)?.label}: ${text}`,
      );
      return level.advice ? [...remarks, `"${path}" ${level.advice}`] : remarks;
    }

    const remarks = await render(mixName, titleOf(copy.document, mixName));
    for (const stem of stems) await render(`stems/${stem.name}.${format.extension}`, stem.name, stem.id);
    const content = settings.stems ? await (await import('./zip.ts')).zipOf(files) : files.get(mixName);
    signal.throwIfAborted();
    if (content) download(content, name);
    if (remarks.length > 0) notices.show({ topic: EXPORT_ADVICE, tone: 'note', text: remarks.join(' ') });
  });
}
