// What it takes to play a part: which sounds, how many voices, and how loud it comes out.
import type { MidiPart } from '../../../graph/midi/read-piece.ts';
import type { Control, ControlChange, Note } from '../../../graph/song/note-words.ts';
import { lastUpTo, secondsAt, type TempoMap } from '../../../graph/song/time.ts';
import type { SoundBank } from './sounds.ts';

/** Gives what tells a controller's value at a beat. */
export function controlAt(
  { controls }: Pick<MidiPart, 'controls'>,
  control: Control,
  initial: number,
): (beat: number) => number {
  const changes: ControlChange[] = [
    { at: -1, control, value: initial },
    ...controls.filter((change) => change.control === control),
  ];
  return (beat) => changes[lastUpTo(changes, beat, ({ at }) => at)]?.value ?? initial;
}

export interface MidiProgram {
  readonly bank: number;
  readonly program: number;
  readonly isDrums: boolean;
}

/** Gives what tells a note's program. A new bank counts only from the next program change. */
export function programAt(part: MidiPart): (note: Note) => MidiProgram {
  const { isDrums } = part;
  const programs = [{ at: -1, bank: 0, program: 0, isDrums }];
  let bank = 0;
  for (const { at, control, value } of part.controls) {
    if (control === 'cc0') bank = value;
    if (control === 'program') programs.push({ at, bank, program: value, isDrums });
  }
  return (note) => programs[lastUpTo(programs, note.at, ({ at }) => at)] as MidiProgram;
}

const MOST_VOICES = 64;
/** A pedal is rarely held for longer, and what it held has died away by then. */
const LONGEST_PEDAL_SECONDS = 4;

/** The most notes that sound at once, with `tail` seconds for each to die away. Unless it `overlaps`, a key that is struck again takes its own voice. */
export function voicesFor(part: MidiPart, tempos: TempoMap, tail: number, overlaps: boolean): number {
  const pedalAt = controlAt(part, 'pedal', 0);
  const lifts = part.controls.filter(({ control, value }) => control === 'pedal' && value < 64);
  let sounding: { key: number; lifted: number; until: number }[] = [];
  let most = 1;
  for (const { at, length, key } of part.notes) {
    const [start, lifted] = [secondsAt(tempos, at), secondsAt(tempos, at + length)];
    const before = lastUpTo(lifts, at + length, (lift) => lift.at);
    const lift = lifts.slice(before, before + 2).find((each) => each.at > at + length)?.at ?? Infinity;
    const end =
      pedalAt(at + length) < 64 ? lifted : Math.min(secondsAt(tempos, lift), lifted + LONGEST_PEDAL_SECONDS);
    sounding = sounding.filter(
      (other) =>
        other.until > start && (overlaps || other.key !== key || !(part.isDrums || other.lifted <= start)),
    );
    most = Math.max(most, sounding.push({ key, lifted, until: end + tail }));
    if (most === MOST_VOICES) break;
  }
  return most;
}

const WINDOW_SECONDS = 3;
/** Most sounds die away, so a long note counts for no more than this, and a drum for the least. */
const [SHORTEST_SOUND, LONGEST_SOUND] = [0.15, 1.5];

/** An estimate of the mean square of the piece's loud passages. */
export function loudPower(parts: readonly MidiPart[], tempos: TempoMap, bank: SoundBank): number {
  const energies = new Map<number, number>();
  let end = 0;
  for (const part of parts) {
    const programOf = programAt(part);
    const [volumeAt, expressionAt] = [controlAt(part, 'volume', 100), controlAt(part, 'expression', 127)];
    for (const note of part.notes) {
      const { at, length, key, velocity } = note;
      const [start, middle] = [secondsAt(tempos, at), at + length / 2];
      const held = part.isDrums ? 0 : Math.min(LONGEST_SOUND, secondsAt(tempos, at + length) - start);
      const level = ((volumeAt(middle) / 100) * (expressionAt(middle) / 127)) ** 2 * (velocity / 127) ** 1.5;
      const window = Math.floor(start / WINDOW_SECONDS);
      const [power, seconds] = [
        bank.soundFor(programOf(note))?.powerAt(key) ?? 0,
        Math.max(SHORTEST_SOUND, held),
      ];
      energies.set(window, (energies.get(window) ?? 0) + power * level ** 2 * seconds);
      end = Math.max(end, start + seconds);
    }
  }
  const sorted = [...energies.values()].sort((a, b) => a - b);
  return (sorted[Math.floor(0.8 * sorted.length)] ?? 0) / Math.min(WINDOW_SECONDS, end);
}
