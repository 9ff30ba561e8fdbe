import { noteName } from '../../../graph/values/format-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { isFromField } from '../../editor/index.ts';
import { OCTAVE_KEYS, PIANO } from '../../perform/controls/piano-keys.ts';
import type { Workbench } from '../workbench.ts';
import { noteMessage } from './midi.ts';

const MIDDLE_C = 60;
const A4 = 69;
const VELOCITY = 100;

/** The letters play notes while a patch that takes notes is playing, or a track is armed. At other times they search. */
const takesNotes = ({ sound, patch, noteInput }: Workbench): boolean =>
  noteInput.value !== undefined ||
  (sound.engine.value !== undefined && [...patch.nodes.values()].some(({ spec }) => spec.midi === 'notes'));

/** Gives the focus back to the canvas after typing in a field, if the letter keys are playing notes. */
export function returnToPiano(bench: Workbench): void {
  if (takesNotes(bench)) bench.editor.surface.peek()?.focus();
}

/**
 * Whether the focused control needs the letter keys. A list, a checkbox or a colour picker does not, so notes
 * play on.
 */
const takesLetters = (event: KeyboardEvent): boolean =>
  isFromField(event) &&
  !(
    event.target instanceof Element &&
    event.target.matches('.ink-inspector :is(select, [type=checkbox], [type=color])')
  );

/** Listens on the whole page, as the focus is often on its Play button. Returns a function that stops. */
export function listenToComputerKeys(bench: Workbench, root: HTMLElement): () => void {
  const held = new Map<string, number>();
  let lowest = MIDDLE_C;

  const send = (note: number, velocity: number): void => {
    bench.noteInput.peek()?.(noteMessage(note, velocity));
    for (const { id, spec } of bench.patch.nodes.values()) {
      if (spec.midi === 'notes')
        bench.sound.engine.peek()?.send(id, { type: 'midi', data: noteMessage(note, velocity) });
    }
  };
  const release = (code: string): void => {
    const note = held.get(code);
    held.delete(code);
    if (note !== undefined) send(note, 0);
  };
  const releaseAll = (): void => {
    for (const code of held.keys()) release(code);
  };

  function onKeyDown(event: KeyboardEvent): void {
    const { code, target } = event;
    // While Command is down, macOS reports no key as released.
    if (event.metaKey) releaseAll();
    const [step, shift] = [PIANO.indexOf(code), OCTAVE_KEYS[code]];
    const owner = target instanceof Element ? target.closest('.ink-patcher, dialog, [role=menu]') : null;
    if (event.ctrlKey || event.metaKey || event.altKey || takesLetters(event) || (owner && owner !== root))
      return;
    if ((step < 0 && !shift) || !takesNotes(bench)) return;
    event.preventDefault();
    if (event.repeat || held.has(code)) return;
    if (shift) {
      lowest = clamp(lowest + shift, 12, 108);
      bench.editor.notice.value = `The keys now start at ${noteName(lowest - A4)}.`;
    } else {
      held.set(code, lowest + step);
      send(lowest + step, VELOCITY);
    }
  }

  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  window.addEventListener('keydown', onKeyDown, options);
  window.addEventListener('keyup', ({ code }) => release(code), options);
  window.addEventListener('blur', releaseAll, { signal: listening.signal });
  // A native menu swallows the release of a key.
  window.addEventListener('contextmenu', releaseAll, options);
  return () => {
    releaseAll();
    listening.abort();
  };
}
