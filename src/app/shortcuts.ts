import { pastePoint, pasteText } from '../editor/clipboard/paste.ts';
import { handleKey } from '../editor/index.ts';
import type { App } from './create-app.ts';
import { commitTyping } from './files/commit-typing.ts';
import { openFile } from './files/file-menu.ts';
import { save } from './files/saving.ts';

/** On a fresh page, and after a click on the toolbar, the canvas should still get keys and pastes. */
const isStray = ({ target, defaultPrevented }: Event): boolean =>
  !defaultPrevented &&
  target instanceof Element &&
  target.matches('body, .ink-app-toolbar :not([role=menu] *)');

export function handleShortcut(app: App, event: KeyboardEvent): void {
  if (event.defaultPrevented || app.dialog.peek()) return;
  const hasMod = (event.ctrlKey || event.metaKey) && !event.altKey;
  // On a layout with no Latin letters, the physical key (`code`) is used.
  const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '')).toLowerCase();
  if (hasMod && letter === 's') {
    event.preventDefault();
    commitTyping();
    save(app, event.shiftKey ? 'elsewhere' : 'here');
  } else if (hasMod && letter === 'o' && !event.shiftKey) {
    event.preventDefault();
    openFile(app);
  } else if (isStray(event) && (hasMod || ![' ', 'Enter', 'Tab'].includes(event.key))) {
    handleKey(app.workspace.editor.peek(), event);
  }
}

export function handlePaste({ workspace, dialog }: App, event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain');
  if (!text || dialog.peek() || !isStray(event)) return;
  event.preventDefault();
  const editor = workspace.editor.peek();
  editor.attempt(() => pasteText(editor, text, pastePoint(editor)));
}
