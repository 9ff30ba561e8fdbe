import { chooseFiles } from '../../editor/index.ts';
import { IMPORTED_EXTENSIONS } from '../../import/importers.ts';

// The File System Access API, which TypeScript's DOM types leave out because only Chromium has it.
interface PickerOptions {
  readonly suggestedName?: string;
  readonly types: readonly { description: string; accept: Record<string, string[]> }[];
}

interface Pickers {
  showOpenFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle[]>;
  showSaveFilePicker?(options: PickerOptions): Promise<FileSystemFileHandle>;
}

interface GuardedHandle extends FileSystemFileHandle {
  requestPermission?(options: { mode: 'read' | 'readwrite' }): Promise<PermissionState>;
}

interface DroppedItem extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

/** A file that we can write back to. */
export interface Place {
  readonly handle: FileSystemFileHandle;
  /** When it had last been written, as we read or wrote it. */
  readonly modified: number;
}

export interface ChosenFile {
  readonly file: File;
  /** Lets us write back to it. */
  readonly handle?: FileSystemFileHandle;
}

export const SVG_TYPE = 'image/svg+xml';
export const SVG_FILES = '.svg,.svgz,image/svg+xml';

const types = [{ description: 'Patch or drawing', accept: { [SVG_TYPE]: ['.svg', '.svgz'] } }];
const openedTypes = [
  {
    description: 'Patch, drawing or MIDI file',
    accept: { [SVG_TYPE]: ['.svg', '.svgz', ...IMPORTED_EXTENSIONS] },
  },
];
const pickers = (): Pickers => window as Pickers;

export const isCancellation = (error: unknown): boolean =>
  error instanceof DOMException && error.name === 'AbortError';

export const canWriteFiles = (): boolean => pickers().showSaveFilePicker !== undefined;

export async function chooseDocument(): Promise<ChosenFile | undefined> {
  try {
    const [handle] = (await pickers().showOpenFilePicker?.({ types: openedTypes })) ?? [];
    if (handle) return { handle, file: await handle.getFile() };
  } catch (error) {
    if (isCancellation(error)) return undefined;
    // A frame from another origin has the picker and may not use it.
  }
  const [file] = await chooseFiles(`${SVG_FILES},${IMPORTED_EXTENSIONS}`);
  return file && { file };
}

/** Gives nothing where the browser has no such picker, or lets this page use none. */
export async function choosePlace(suggestedName: string): Promise<FileSystemFileHandle | undefined> {
  try {
    return await pickers().showSaveFilePicker?.({ suggestedName, types });
  } catch (error) {
    if (error instanceof DOMException && error.name === 'SecurityError') return undefined;
    throw error;
  }
}

/** A handle from an earlier visit needs the user's permission again. */
export async function askPermission(handle: GuardedHandle, mode: 'read' | 'readwrite'): Promise<void> {
  const state = (await handle.requestPermission?.({ mode })) ?? 'granted';
  if (state !== 'granted') throw new Error('The browser was not given permission to use the file.');
}

/** The browser writes to a copy and swaps it in on closing, so a failure leaves the old file. */
export async function writeFile(handle: FileSystemFileHandle, content: Blob): Promise<Place> {
  const stream = await handle.createWritable();
  try {
    await stream.write(content);
  } catch (error) {
    await stream.abort().catch(() => undefined);
    throw error;
  }
  await stream.close();
  return { handle, modified: (await handle.getFile()).lastModified };
}

/** Whether another program has written the file since we did. One that is gone has nothing to lose. */
export const hasChanged = ({ handle, modified }: Place): Promise<boolean> =>
  handle.getFile().then(
    ({ lastModified }) => lastModified !== modified,
    () => false,
  );

/** Some browsers read the URL only after the click has returned. */
const DOWNLOAD_START_MS = 1000;

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_START_MS);
}

/** Call it while the drop event is being handled: the items are gone afterwards. */
export function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const chosen = [...items].flatMap((item: DroppedItem) => {
    const file = item.getAsFile();
    if (!file) return [];
    const asking = isSvgFile(file) && isSecureContext ? item.getAsFileSystemHandle?.() : undefined;
    return Promise.resolve(asking).then(
      (handle) => ({ file, handle: handle instanceof FileSystemFileHandle ? handle : undefined }),
      () => ({ file }),
    );
  });
  return Promise.all(chosen);
}

export const isSvgFile = ({ name, type }: File): boolean => type === SVG_TYPE || /\.svgz?$/i.test(name);

export const withExtension = (name: string, extension: string): string =>
  `${name.replace(/\.(svgz?|xml|txt|html?)$/i, '')}.${extension}`;
