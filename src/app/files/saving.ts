import { messageOf } from '../../../common/errors.ts';
import { gzip } from '../../../graph/files/gzip.ts';
import { LIMITS, limitError } from '../../../graph/svg/limits.ts';
import type { App } from '../create-app.ts';
import {
  askPermission,
  choosePlace,
  download,
  hasChanged,
  isCancellation,
  type Place,
  SVG_TYPE,
  withExtension,
  writeFile,
} from './disk.ts';

/**
 * `here` writes back to the open file, and `elsewhere` asks where. Both download in a browser that
 * cannot write to files.
 */
export async function save(
  { workspace, notices, recent, autosave }: App,
  where: 'here' | 'elsewhere' | 'download',
): Promise<void> {
  const home = workspace.home.peek();
  if (!home) return;
  const suggested = /\.svgz?$/i.test(home.name) ? home.name : withExtension(home.name, 'svg');
  try {
    const known = where === 'here' && home.place ? await clearToWrite(home.place) : undefined;
    const handle = known ?? (where === 'download' ? undefined : await choosePlace(suggested));
    if (workspace.home.peek()?.work !== home.work) throw new Error('Another document was opened meanwhile.');
    const name = handle?.name ?? suggested;
    const markSaved = workspace.beginSaving();
    const content = await asFile(workspace.fileText(), name);

    const place = handle && (await writeFile(handle, content));
    if (!place) download(content, name);
    // Downloading a copy does not update the document's own file, so that stays unsaved.
    if (place || !home.place) markSaved({ ...home, name, place });
    autosave.flush();
    if (place) await recent.add(place, home.work);
    notices.show({ topic: 'save', tone: 'brief', text: `${handle ? 'Saved' : 'Downloaded'} "${name}".` });
  } catch (error) {
    notices.show(
      isCancellation(error)
        ? { topic: 'save', tone: 'note', text: `Saving was cancelled, so "${home.name}" is not saved.` }
        : { topic: 'save', tone: 'error', text: `"${home.name}" was not saved. ${messageOf(error)}` },
    );
  }
}

async function clearToWrite(place: Place): Promise<FileSystemFileHandle> {
  const { handle } = place;
  await askPermission(handle, 'readwrite');
  const question = `"${handle.name}" has changed on disk since it was opened here. Overwrite it?`;
  if ((await hasChanged(place)) && !confirm(question)) throw new DOMException(question, 'AbortError');
  return handle;
}

async function asFile(text: string, name: string): Promise<Blob> {
  const plain = new Blob([text], { type: SVG_TYPE });
  // Such a file would never open again.
  if (plain.size > LIMITS.bytes) throw limitError('bytes');
  return /\.svgz$/i.test(name) ? new Blob([await gzip(plain)], { type: SVG_TYPE }) : plain;
}
