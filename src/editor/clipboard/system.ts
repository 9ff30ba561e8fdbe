import { addPicture } from '../artwork/pictures.ts';
import { hasSelection, remove, removeElements } from '../commands/edit.ts';
import type { Editor } from '../editor.ts';
import type { ActionContext, Command } from '../extension.ts';
import { formatKeys, isFromField } from '../input/keys.ts';
import { chosenToCopy, copySelection, selectionAsText } from './copy.ts';
import { pasteDocument, pastePoint, pasteText } from './paste.ts';

const mayCopy = (context: ActionContext): boolean =>
  hasSelection(context) && context.editor.allows('copy') && chosenToCopy(context.editor).length > 0;
const mayCut = (context: ActionContext): boolean => mayCopy(context) && (remove.when?.(context) ?? true);
const mayPaste = ({ editor }: ActionContext): boolean => editor.allows('paste');

/**
 * A menu item must use the async clipboard API, which the browser may refuse. The shortcut keys need no
 * permission.
 */
async function withClipboard<Result>(
  keys: string,
  use: (clipboard: Clipboard) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(navigator.clipboard);
  } catch (cause) {
    throw new Error(`The browser keeps the clipboard from this menu. Press ${formatKeys(keys)} instead.`, {
      cause,
    });
  }
}

function write(editor: Editor, keys: string): Promise<void> {
  const text = selectionAsText(editor);
  return withClipboard(keys, (clipboard) => clipboard.writeText(text));
}

const section = 'clipboard';

export const clipboardCommands: readonly Command[] = [
  {
    id: 'cut',
    label: 'Cut',
    section,
    keys: ['Mod+X'],
    when: mayCut,
    async run({ editor }) {
      const elements = editor.selection.value;
      await write(editor, 'Mod+X');
      removeElements(editor, elements);
    },
  },
  {
    id: 'copy',
    label: 'Copy',
    section,
    keys: ['Mod+C'],
    when: mayCopy,
    run: ({ editor }) => write(editor, 'Mod+C'),
  },
  {
    id: 'paste',
    label: 'Paste',
    section,
    keys: ['Mod+V'],
    when: mayPaste,
    run: async ({ editor, point }) =>
      pasteText(editor, await withClipboard('Mod+V', (clipboard) => clipboard.readText()), point),
  },
  {
    id: 'duplicate',
    label: 'Duplicate',
    section,
    keys: ['Mod+D'],
    when: (context) => mayCopy(context) && mayPaste(context),
    run: ({ editor }) => pasteDocument(editor, copySelection(editor)),
  },
];

function onClipboardEvent(editor: Editor, event: ClipboardEvent, data: DataTransfer): unknown {
  const context = editor.context();
  if (!(event.type === 'paste' ? mayPaste : event.type === 'cut' ? mayCut : mayCopy)(context)) return;
  event.preventDefault();
  if (event.type === 'paste') {
    const text = data.getData('image/svg+xml') || data.getData('text/plain');
    const picture = [...data.files].find(({ type }) => type.startsWith('image/'));
    const takesPicture = picture && !text.includes('<') && !editor.scope.value;
    return takesPicture
      ? addPicture(editor, picture, context.point)
      : pasteText(editor, text, pastePoint(editor));
  }
  data.setData('text/plain', selectionAsText(editor));
  if (event.type === 'cut') removeElements(editor, editor.selection.value);
  return undefined;
}

/**
 * Browsers send clipboard events to the text selection or the body. So we listen on the whole page, and take
 * an event if the canvas has the focus.
 */
export function listenToClipboard(editor: Editor, canvas: HTMLElement, signal: AbortSignal): void {
  const listener = (event: ClipboardEvent): void => {
    const data = event.clipboardData;
    const isOurs = canvas.matches(':focus-within') && !isFromField(event) && !event.defaultPrevented;
    if (data && isOurs && !editor.gesture.peek()) editor.attempt(() => onClipboardEvent(editor, event, data));
  };
  for (const type of ['cut', 'copy', 'paste'] as const)
    canvas.ownerDocument.addEventListener(type, listener, { signal });
}
