import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { groupBy } from '../../../common/collections.ts';
import type { AppDialogProps } from '../create-app.ts';
import { claimed } from '../storage/claim.ts';
import { describeStorageError, type Version } from '../storage/database.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';

interface Work {
  readonly newest: Version;
  readonly history: readonly Version[];
  /** In this tab or another. */
  readonly isOpen: boolean;
}

const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function VersionsDialog({ app: { versions, autosave, opener }, close }: AppDialogProps): JSX.Element {
  const works = useSignal<readonly Work[]>([]);
  const remark = useSignal('');

  const refresh = async (change: Promise<unknown>): Promise<void> => {
    try {
      await change;
      const [stored, isClaimed] = await Promise.all([versions.list(), claimed()]);
      works.value = [...groupBy(stored, ({ work }) => work)].flatMap(([work, history]) =>
        history.slice(0, 1).map((newest) => ({ newest, history, isOpen: isClaimed(work) })),
      );
      remark.value = stored.length > 0 ? '' : 'Nothing yet. Your work is kept here as you edit.';
    } catch (error) {
      remark.value = `There are no versions, because ${describeStorageError(error)}.`;
    }
  };
  useEffect(() => void refresh(autosave.flush()), []);

  const restore = (version: Version, isNewest: boolean): void => {
    close();
    opener.restore(version, isNewest);
  };
  const remove = ({ work, name, unsaved }: Version): void => {
    if (!unsaved || confirm(`Delete the unsaved changes to "${name}"?`)) refresh(versions.remove(work));
  };

  return (
    <Dialog title="Autosaved versions" onClose={close}>
      {remark.value && <p>{remark.value}</p>}
      {works.value.map(({ newest, history, isOpen }) => (
        <section class="ink-app-work" key={newest.work} aria-label={newest.name}>
          <header>
            <h3>{newest.name}</h3>
            <small>
              {[isOpen && 'open now', newest.unsaved && 'unsaved changes'].filter(Boolean).join(', ')}
            </small>
            {!isOpen && <Button label="Delete" onClick={() => remove(newest)} />}
          </header>
          {history.map((version) => (
            <Button
              key={version.key}
              label={when(version.time)}
              look="plain"
              onClick={() => restore(version, version === newest)}
            />
          ))}
        </section>
      ))}
    </Dialog>
  );
}
