import { EMPTY_PATCH } from '../../../graph/format.ts';
import type { MenuRow } from '../../editor/chrome/menu.tsx';
import { chooseFiles, formatKeys } from '../../editor/index.ts';
import type { App } from '../create-app.ts';
import { OpenLinkDialog } from '../dialogs/links.tsx';
import { UNTITLED } from '../start-up.ts';
import { EMPTY_DRAWING } from '../workspace.ts';
import { canWriteFiles, chooseDocument, SVG_FILES } from './disk.ts';
import { addFiles } from './dropped-files.ts';
import { exportMidi, hasTracks } from './export-midi.ts';
import { SOUND_FILES } from './file-kinds.ts';
import { save } from './saving.ts';

export async function openFile({ opener }: App): Promise<void> {
  const chosen = await chooseDocument();
  if (chosen) await opener.openFile(chosen);
}

export async function fileMenu(app: App): Promise<MenuRow[][]> {
  const { opener, workspace, recent, recorder, dialog } = app;
  const [handles, hasTake] = await Promise.all([recent.list(), recorder.hasTake()]);
  const isPatch = !workspace.isDrawing.peek();
  const insert = (label: string, accept: string): MenuRow => ({
    label,
    run: async () => addFiles(app, await chooseFiles(accept, true)),
  });
  // A dialog's code is fetched when it opens, so that the first screen does not wait for it.
  const show = (label: string, load: () => Promise<App['dialog']['value']>): MenuRow => ({
    label,
    run: async () => (dialog.value = await load()),
  });

  const groups: (MenuRow | false)[][] = [
    [
      { label: 'New patch', run: () => opener.open(UNTITLED, EMPTY_PATCH) },
      {
        label: 'New song',
        run: async () =>
          (await opener.open(UNTITLED, EMPTY_PATCH)) &&
          (await workspace.patcher.timeline.open()).offerTracks(),
      },
      { label: 'New drawing', run: () => opener.open(UNTITLED, EMPTY_DRAWING) },
      show('Open a link…', async () => OpenLinkDialog),
      show('Autosaved versions…', async () => (await import('../dialogs/versions.tsx')).VersionsDialog),
      show('My library…', async () => (await import('../library/library-dialog.tsx')).LibraryDialog),
    ],
    handles.map((handle) => ({ label: handle.name, hint: 'recent', run: () => opener.openRecent(handle) })),
    [
      isPatch && insert('Insert sound or video…', SOUND_FILES),
      isPatch && insert('Insert patch as subpatch…', SVG_FILES),
      insert('Insert picture…', 'image/png,image/jpeg,image/webp,image/gif,image/avif'),
    ],
    [
      canWriteFiles() && {
        label: 'Save as…',
        hint: formatKeys('Mod+Shift+S'),
        run: () => save(app, 'elsewhere'),
      },
      canWriteFiles() && { label: 'Download a copy', run: () => save(app, 'download') },
      isPatch && show('Export WAV…', async () => (await import('../dialogs/export.tsx')).ExportDialog),
      isPatch && {
        label: 'Export as a web page',
        run: async () => (await import('./export-page.ts')).exportPage(app),
      },
      isPatch &&
        show(
          'Export as a plug-in or code…',
          async () => (await import('../dialogs/export-code.tsx')).ExportCodeDialog,
        ),
      isPatch && hasTracks(app) && { label: 'Export MIDI file', run: () => exportMidi(app) },
      hasTake && { label: 'Download the last recording', run: () => recorder.downloadLast() },
    ],
  ];
  return groups.map((entries) => entries.filter((entry) => entry !== false));
}
