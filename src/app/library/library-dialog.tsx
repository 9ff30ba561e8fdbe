import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { messageOf } from '../../../common/errors.ts';
import { chooseFiles } from '../../editor/index.ts';
import type { AppDialogProps } from '../create-app.ts';
import { download, SVG_FILES, SVG_TYPE } from '../files/disk.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import type { SavedName } from './app-library.ts';
import { exportSaved, importSaved } from './library-files.ts';

export function LibraryDialog({ app, close }: AppDialogProps): JSX.Element {
  const saved = app.library.saved.value;
  const remarks = useSignal<readonly string[]>([]);
  const complain = (error: unknown): void => {
    remarks.value = [messageOf(error)];
  };

  const exportAs = (name: string, chosen: readonly SavedName[]): unknown =>
    exportSaved(app, chosen).then(
      (text) => download(new Blob([text], { type: SVG_TYPE }), `${name}.svg`),
      complain,
    );

  const importFiles = async (): Promise<void> => {
    remarks.value = [];
    for (const file of await chooseFiles(SVG_FILES, true)) {
      const remark = await importSaved(app, file).then(
        (names) => `Imported ${names.join(', ')}.`,
        (error) => `"${file.name}" was not imported. ${messageOf(error)}`,
      );
      remarks.value = [...remarks.value, remark];
    }
  };

  const remove = (entry: SavedName): unknown =>
    confirm(`Delete "${entry.name}" from your library?`) && app.library.remove(entry).catch(complain);

  return (
    <Dialog title="My library" onClose={close}>
      <p>
        Select a node or a subpatch and choose Presets to save it here. The search then finds it in any patch.
        It is kept in this browser alone, so export what you would not want to lose.
      </p>
      {saved.map((entry) => (
        <section class="ink-app-work" key={`${entry.kind} ${entry.name}`} aria-label={entry.name}>
          <header>
            <h3>{entry.name}</h3>
            <small>{entry.title}</small>
            <Button label="Export" onClick={() => exportAs(entry.name, [entry])} />
            <Button label="Delete" onClick={() => remove(entry)} />
          </header>
        </section>
      ))}
      <div role="status">
        {remarks.value.map((remark) => (
          <p key={remark}>{remark}</p>
        ))}
      </div>
      <div class="ink-app-row">
        <Button label="Import…" look="plain" onClick={importFiles} />
        <Button
          label="Export all"
          look="plain"
          disabled={saved.length === 0}
          onClick={() => exportAs('my-library', saved)}
        />
      </div>
    </Dialog>
  );
}
