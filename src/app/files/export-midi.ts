import { titleOf } from '../../../graph/files/title.ts';
import type { App } from '../create-app.ts';
import { download, withExtension } from './disk.ts';

export const hasTracks = ({ workspace }: App): boolean =>
  [...workspace.patcher.patch.nodes.values()].some(({ spec }) => spec.songRole === 'notes');

export async function exportMidi({ workspace, notices }: App): Promise<void> {
  const { patch } = workspace.patcher;
  const name = withExtension(workspace.home.peek()?.name ?? '', 'mid');
  const warnings: string[] = [];
  await notices.run(
    { topic: 'export', doing: `Exporting "${name}"…`, failed: `"${name}" was not exported.` },
    async () => {
      const { writeSong } = await import('../../../graph/midi/write-song.ts');
      const bytes = writeSong(patch, titleOf(patch.document, name), (text) => warnings.push(text));
      download(new Blob([bytes], { type: 'audio/midi' }), name);
    },
  );
  if (warnings.length > 0)
    notices.show({ topic: 'export', tone: 'note', text: `"${name}": ${warnings.join(' ')}` });
}
