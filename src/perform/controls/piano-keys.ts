import { clamp } from '../../../graph/values/taper.ts';
import type { Instrument } from '../instrument.ts';

/** By position, so that the piano is in the same place on every layout: the home row is the white keys. */
export const PIANO = [...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`).concat('Semicolon');
export const OCTAVE_KEYS: Readonly<Record<string, number>> = { KeyZ: -12, KeyX: 12 };

const [NOTE_OFF, NOTE_ON, MIDDLE_C, VELOCITY] = [0x80, 0x90, 60, 100];

/** The letters play notes while the focus is in `target`. */
export function playComputerKeys(
  { patch, send, wake }: Instrument,
  target: EventTarget,
  signal: AbortSignal,
): void {
  const keyboards = [...patch.nodes.values()].filter(({ spec }) => spec.midi === 'notes');
  const held = new Map<string, number>();
  let lowest = MIDDLE_C;
  const play = (status: number, note: number): void => {
    for (const { id } of keyboards) send(id, { type: 'midi', data: [status, note, VELOCITY] });
  };
  const release = (code: string): void => {
    const note = held.get(code);
    if (note !== undefined && held.delete(code)) play(NOTE_OFF, note);
  };
  const press = (event: Event): void => {
    const { code, ctrlKey, metaKey, altKey, repeat } = event as KeyboardEvent;
    if (keyboards.length === 0 || ctrlKey || metaKey || altKey || repeat || held.has(code)) return;
    lowest = clamp(lowest + (OCTAVE_KEYS[code] ?? 0), 12, 108);
    if (!PIANO.includes(code)) return;
    event.preventDefault();
    wake();
    held.set(code, lowest + PIANO.indexOf(code));
    play(NOTE_ON, lowest + PIANO.indexOf(code));
  };
  target.addEventListener('keydown', press, { signal });
  window.addEventListener('keyup', ({ code }) => release(code), { signal, capture: true });
  window.addEventListener('blur', () => [...held.keys()].forEach(release), { signal });
}
