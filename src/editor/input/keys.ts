import type { Editor } from '../editor.ts';
import type { Command } from '../extension.ts';

export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

/** The browser answers these keys with clipboard events, which need no permission. The canvas takes those. */
const NATIVE_COMMANDS = ['cut', 'copy', 'paste'];

function splitKeys(keys: string): { modifiers: string[]; key: string } {
  const modifiers = keys.split(/\+(?=.)/);
  return { key: modifiers.pop() ?? '', modifiers };
}

const US_SYMBOLS: Record<string, string> = { BracketLeft: '[', BracketRight: ']' };

/**
 * The names that a key press can match. Where Shift, Alt or the layout changes the character, the physical
 * key (`code`) counts too.
 */
function namesOf({ key, code }: KeyPress): string[] {
  const place = US_SYMBOLS[code] ?? /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  const names = key === ' ' ? ['Space'] : place && !/^[a-z\d]$/i.test(key) ? [key, place] : [key];
  return names.map((name) => name.toLowerCase());
}

export function matches(keys: string, press: KeyPress): boolean {
  const { modifiers, key } = splitKeys(keys);
  // Layouts differ in which symbols need Shift.
  const anyShift = key === press.key && /^[^a-z[\]]$/i.test(key) && !modifiers.includes('Shift');
  return (
    namesOf(press).includes(key.toLowerCase()) &&
    modifiers.includes('Mod') === (press.ctrlKey || press.metaKey) &&
    modifiers.includes('Alt') === press.altKey &&
    (anyShift || modifiers.includes('Shift') === press.shiftKey)
  );
}

/**
 * Runs the first available command that passes `test`. During a gesture, only its own and those marked
 * `duringGesture` are available.
 */
export function runFirst(editor: Editor, test: (command: Command) => boolean): boolean {
  const gesture = editor.gesture.peek();
  const context = editor.context();
  const candidates = gesture
    ? [...(gesture.commands ?? []), ...editor.commands.filter((command) => command.duringGesture)]
    : editor.commands;
  const command = candidates.find((candidate) => test(candidate) && (candidate.when?.(context) ?? true));
  if (command) editor.attempt(() => command.run(context));
  return command !== undefined;
}

/** Whether an event comes from a control that takes typing or arrow keys. */
export function isFromField(event: Event): boolean {
  const [target] = event.composedPath();
  return (
    target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'))
  );
}

const IME_KEY_CODE = 229;

/**
 * Whether a key belongs to an input method (IME), as Enter does when it confirms a Japanese word. Safari
 * ends the composition before it sends that key, which then shows only in the legacy key code.
 */
export const isComposing = (event: KeyboardEvent): boolean =>
  event.isComposing || event.keyCode === IME_KEY_CODE;

/** Runs the command for a key. The canvas calls this, and a host may for keys pressed elsewhere. */
export function handleKey(editor: Editor, event: KeyboardEvent): boolean {
  const [target] = event.composedPath();
  // These controls have no use for Ctrl+Z and its like, and the user has just made an edit with one.
  const passesOn =
    (event.ctrlKey || event.metaKey) &&
    target instanceof Element &&
    target.matches('button, select, [type=checkbox], [type=color], [type=range]');
  const activatesButton = target instanceof HTMLButtonElement && ['Enter', ' '].includes(event.key);
  if (event.defaultPrevented || isComposing(event) || ((isFromField(event) || activatesButton) && !passesOn))
    return false;
  const handled =
    runFirst(
      editor,
      ({ id, keys = [] }) =>
        !NATIVE_COMMANDS.includes(id) && keys.some((shortcut) => matches(shortcut, event)),
    ) ||
    (!editor.gesture.peek() && editor.extensions.some((extension) => extension.onKeyDown?.(event, editor)));
  if (handled) event.preventDefault();
  return handled;
}

const KEY_LABELS: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

const APPLE_LABELS: Record<string, string> = { Mod: '⌘', Shift: '⇧', Alt: '⌥' };

/** A shortcut as this platform writes it: `Ctrl+Shift+Z`, or `⌘⇧Z`. */
export function formatKeys(keys: string): string {
  const { modifiers, key } = splitKeys(keys);
  const apple = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? '');
  const names = modifiers.map((name) => (apple ? APPLE_LABELS[name] : name.replace('Mod', 'Ctrl')));
  return [...names, KEY_LABELS[key] ?? key].join(apple ? '' : '+');
}
