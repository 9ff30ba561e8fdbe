import { EMPTY_PATCH } from '../../graph/format.ts';
import { chooseFiles, formatKeys, handleKey } from '../editor/index.ts';
import type { App } from './create-app.ts';
import { ExportDialog } from './dialogs/export.tsx';
import { OpenLinkDialog } from './dialogs/links.tsx';
import { VersionsDialog } from './dialogs/versions.tsx';
import { canWriteFiles, chooseDocument, SVG_FILES } from './disk.ts';
import { addFiles } from './dropped-files.ts';
import { SOUND_FILES } from './file-kinds.ts';
import { save } from './saving.ts';
import { UNTITLED } from './start-up.ts';
import type { MenuEntry } from './ui/menu-button.tsx';
import { EMPTY_DRAWING } from './workspace.ts';

export async function openFile({ opener }: App): Promise<void> {
  const chosen = await chooseDocument();
  if (chosen) await opener.openFile(chosen);
}

export async function fileMenu(app: App): Promise<MenuEntry[][]> {
  const { opener, workspace, recent, recorder, dialog } = app;
  const [handles, hasTake] = await Promise.all([recent.list(), recorder.hasTake()]);
  const isPatch = !workspace.isDrawing.peek();
  const insert = (label: string, accept: string): MenuEntry => ({
    label,
    run: async () => addFiles(app, await chooseFiles(accept, true)),
  });
  const show = (label: string, shown: App['dialog']['value']): MenuEntry => ({
    label,
    run: () => (dialog.value = shown),
  });

  const groups: (MenuEntry | false)[][] = [
    [
      { label: 'New patch', run: () => opener.open(UNTITLED, EMPTY_PATCH) },
      { label: 'New drawing', run: () => opener.open(UNTITLED, EMPTY_DRAWING) },
      show('Open a link…', OpenLinkDialog),
      show('Autosaved versions…', VersionsDialog),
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
      isPatch && show('Export WAV…', ExportDialog),
      hasTake && { label: 'Download the last recording', run: () => recorder.downloadLast() },
    ],
  ];
  return groups.map((entries) => entries.filter((entry) => entry !== false));
}

export function handleShortcut(app: App, event: KeyboardEvent): void {
  if (event.defaultPrevented || app.dialog.peek()) return;
  const hasMod = (event.ctrlKey || event.metaKey) && !event.altKey;
  // On a layout with no Latin letters, the key's place tells.
  const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '')).toLowerCase();
  if (hasMod && (letter === 's' || (letter === 'o' && !event.shiftKey))) {
    event.preventDefault();
    if (letter === 'o') openFile(app);
    else save(app, event.shiftKey ? 'elsewhere' : 'here');
    return;
  }
  // After a click on the toolbar the canvas's keys should still work, but for those that press a button.
  const target = event.target as Element;
  const isOurs =
    target === document.body ||
    (target.matches('.ink-app-button') && (hasMod || !/^( |Enter|Tab)$/.test(event.key)));
  if (isOurs) handleKey(app.workspace.editor.peek(), event);
}
