import { exportPatch } from '../../../audio/export/export-patch.ts';
import { withManifest } from '../../../audio/export/manifest.ts';
import type { Target } from '../../../audio/export/target.ts';
import { titleOf } from '../../../graph/files/title.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import type { App } from '../create-app.ts';
import type { Task } from '../notices/notices.ts';
import { zipOf } from './zip.ts';

/** What `inkpatch export` would write, as a zip. */
export async function zipOfExport(
  { workspace }: App,
  target: Target,
  { signal, onProgress }: Task,
): Promise<Blob> {
  const { editor, patch, typeLoader, services } = workspace.patcher;
  await typeLoader.load();
  // A copy, so that editing can go on meanwhile.
  const copy = readPatch(parseSvg(editor.text()), [...patch.types.values()]);
  // A faulty part is left out of what plays, and would be silent in the export.
  const [fault] = copy.faults;
  if (fault) throw new Error(fault.message);
  const exported = await exportPatch(copy, {
    target,
    title: titleOf(copy.document, workspace.home.peek()?.name ?? 'patch'),
    services: { loadAudio: services.loadAudio, findFile: services.findFile },
    signal,
    onProgress,
  });
  signal.throwIfAborted();
  return zipOf(new Map([...withManifest(exported)].map(([name, bytes]) => [name, new Blob([bytes])])));
}
