// A track's clips as cues: its notes dealt out to voices ahead of time, and the state of its controllers.
import type { Clip } from '../../../graph/song/clips.ts';
import { performanceOf } from '../../../graph/song/clips.ts';
import { type ControlChange, FIRST_VALUES } from '../../../graph/song/note-words.ts';
import { endOf } from '../../../graph/song/span.ts';
import { lastUpTo } from '../../../graph/song/time.ts';
import { A4, MAX_DATA } from '../play/midi.ts';
import type { Cue } from './cues.ts';

/** A note's cue has one column: its key, plus its velocity times `KEYS`, plus `OPEN` while its gate is. */
export const KEYS = 128;
export const OPEN = KEYS * KEYS;

/** In beats. A gate closes for this long before its voice's next note, which can then start on its own sample. */
const GAP = 1 / 1024;
/** A voice's velocity sets out for that of its next note this early, so that the last one's tail does not jump. */
const LEAD = 1 / 96;
/** An envelope needs time to open. */
const SHORTEST = 1 / 96;
const RESET_CONTROLLERS = 'cc121';

interface Voice {
  readonly cues: Cue[];
  key: number;
  velocity: number;
  start: number;
  /** When its key comes up, and when the pedal lets it go. */
  lift: number;
  end: number;
}

export interface Voicing {
  readonly voices: number;
  readonly legato: boolean;
  readonly drums: boolean;
  readonly overlap?: boolean;
}

/** When the pedal is down, as starts and ends. If it is never lifted, it holds to the end of the last clip. */
function pedalling(controls: readonly ControlChange[], clips: readonly Clip[]): [number, number][] {
  const spans: [number, number][] = [];
  let since: number | undefined;
  for (const { at, control, value } of controls) {
    if (control === 'pedal' && value >= 64) since ??= at;
    else if ((control === 'pedal' || control === RESET_CONTROLLERS) && since !== undefined) {
      spans.push([since, at]);
      since = undefined;
    }
  }
  if (since !== undefined) spans.push([since, clips.reduce((end, clip) => Math.max(end, endOf(clip)), 0)]);
  return spans;
}

/** As on a keyboard: the same key's voice, else the one longest at rest, else one that only the pedal holds, else the oldest. */
function chooseVoice(voices: readonly Voice[], key: number, at: number, { drums, overlap }: Voicing): Voice {
  let [best, bestRank, bestAge] = [voices[0] as Voice, 4, 0];
  for (const voice of voices) {
    const isLifted = voice.lift <= at;
    const isRestruck = !overlap && voice.key === key && (isLifted || drums);
    const rank = isRestruck ? 0 : voice.end <= at ? 1 : isLifted ? 2 : 3;
    const age = rank === 1 ? voice.end : voice.start;
    if (rank < bestRank || (rank === bestRank && age < bestAge))
      [best, bestRank, bestAge] = [voice, rank, age];
  }
  return best;
}

/** A list for each voice. */
export function noteCues(clips: readonly Clip[], voicing: Voicing): Cue[][] {
  const { voices: count, legato } = voicing;
  const { notes, controls } = performanceOf(clips);
  const pedals = pedalling(controls, clips);
  const voices = Array.from(
    { length: count },
    (): Voice => ({ cues: [[0, A4]], key: -1, velocity: 0, start: -1, lift: -1, end: -1 }),
  );
  for (const { at, length, key, velocity } of notes) {
    const voice = chooseVoice(voices, key, at, voicing);
    const slurs = legato && voice.end > at;
    const close = Math.max(voice.start, Math.min(voice.end, at - GAP));
    const early = Math.max(voice.start, at - LEAD);
    const coming = voice.key + KEYS * velocity;
    if (voice.key >= 0 && !slurs) {
      if (close <= early) voice.cues.push([close, voice.key + KEYS * voice.velocity], [early, coming]);
      else voice.cues.push([early, coming + OPEN], [close, coming]);
    }
    if (!slurs) voice.velocity = velocity;
    voice.cues.push([at, key + KEYS * voice.velocity + OPEN]);
    const lift = at + Math.max(length, SHORTEST);
    const [down = 0, up = 0] = pedals[lastUpTo(pedals, lift - GAP, ([start]) => start)] ?? [];
    voice.key = key;
    voice.start = at;
    voice.lift = lift;
    voice.end = down < lift ? Math.max(lift, up) : lift;
  }
  return voices.map(({ cues, key, velocity, end }) =>
    key < 0 ? cues : [...cues, [end, key + KEYS * velocity]],
  );
}

/** The columns of a controller's cue. A `range` below 0 leaves the bend's range to the knob. */
export const CONTROL_COLUMNS = { bend: 0, range: 1, pressure: 2, modulation: 3, level: 4, pan: 5 } as const;

/** What the command to reset the controllers resets. */
const AT_REST = { bend: 0, pressure: 0, modulation: 0, expression: MAX_DATA };
const AT_FIRST = { ...FIRST_VALUES, 'bend-range': -1 };

export const isPlayedControl = ({ control }: ControlChange): boolean => Object.hasOwn(AT_FIRST, control);

export function controlCues(clips: readonly Clip[]): Cue[] {
  const state = { ...AT_FIRST };
  // MIDI has one step fewer above the middle than below, and must still reach its whole range.
  const centred = (offset: number, half: number): number => offset / (offset > 0 ? half - 1 : half);
  const cue = (at: number): Cue => [
    at,
    centred(state.bend, 8192),
    state['bend-range'],
    state.pressure / MAX_DATA,
    state.modulation / MAX_DATA,
    // General MIDI's law is 40 log(value) dB for each.
    ((state.volume / AT_FIRST.volume) * (state.expression / MAX_DATA)) ** 2,
    centred(state.pan - 64, 64),
  ];
  const cues = [cue(0)];
  for (const change of performanceOf(clips.map((clip) => ({ ...clip, notes: [] }))).controls) {
    if (change.control === RESET_CONTROLLERS) Object.assign(state, AT_REST);
    else if (isPlayedControl(change)) Object.assign(state, { [change.control]: change.value });
    else continue;
    cues.push(cue(change.at));
  }
  return cues;
}
