import { append } from '../../../common/collections.ts';
import type { Part } from '../../../graph/midi/read-piece.ts';
import { clipNotation } from '../../../graph/song/clips.ts';
import { type CurvePoint, curveNotation } from '../../../graph/song/curve.ts';
import type { Control, Note } from '../../../graph/song/note-words.ts';
import type { MetreMap, TempoMap } from '../../../graph/song/time.ts';
import type { Draft, End } from '../draft.ts';
import { clipsOf } from './clips.ts';
import { programAt, voicesFor } from './part-needs.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

export interface Band {
  readonly draft: Draft;
  readonly bank: SoundBank;
  readonly tempos: TempoMap;
  readonly metres: MetreMap;
  /** How many more instruments the tracks that change program may have between them. */
  spareSounds: number;
  warn(text: string): void;
}

const NOTE_PORTS = ['pitch', 'gate', 'velocity'] as const;

/** A note stays with the instrument that was chosen when it began. */
const PROGRAM_SWITCH = `in note: pitch
in key: gate
in force
in chosen
param number = 1 from 1 to 128
open = key * hold(round(chosen) == number, rising(key))
out pitch: pitch = hold(note, open)
out gate: gate = open
out velocity = hold(force, open)`;

/** In beats: a curve steps this long before the note that it is for, unless another note is nearer. */
const AHEAD = 1 / 16;

function addSteps(
  draft: Draft,
  id: string,
  label: string,
  steps: readonly { at: number; value: number }[],
): string {
  const points = steps.map((step): CurvePoint => ({ ...step, bend: 'step' }));
  const [min, max] = points.reduce(
    ([low, high], { value }) => [Math.min(low, value), Math.max(high, value)],
    [0, 1],
  );
  return draft.add({
    id,
    type: 'automation',
    label,
    params: { points: curveNotation.write(points), min, max },
  }).id;
}

/** The part's sounds, the busiest first, and the number of the one that plays from each beat on. */
function chooseSounds(
  part: Part,
  band: Band,
): { sounds: TrackSound[]; steps: { at: number; value: number }[] } {
  const programOf = programAt(part);
  const notesBySound = new Map<TrackSound, Note[]>();
  const missing = new Set<number>();
  const played = part.notes.map((note) => {
    const sound = band.bank.soundFor(programOf(note));
    if (sound) append(notesBySound, sound, note);
    else missing.add(programOf(note).program);
    return sound;
  });
  const all = [...notesBySound].sort(([, a], [, b]) => b.length - a.length).map(([sound]) => sound);
  const sounds = all.slice(0, band.spareSounds + 1);
  band.spareSounds -= Math.max(0, sounds.length - 1);
  const where = `On channel ${part.channel + 1}`;
  if (missing.size > 0)
    band.warn(
      `${where}, there is no sound for ${part.isDrums ? 'drum kit' : 'program'} ${[...missing].join(', ')}.`,
    );
  if (sounds.length < all.length)
    band.warn(
      `${where}, there is no room for ${all.length - sounds.length} of its instruments, and "${sounds[0]?.name}" plays their notes.`,
    );

  const steps: { at: number; value: number }[] = [];
  part.notes.forEach(({ at }, index) => {
    const sound = played[index];
    const value = sound ? Math.max(0, sounds.indexOf(sound)) + 1 : 0;
    const before = part.notes[index - 1]?.at;
    if (value !== steps.at(-1)?.value)
      steps.push({ at: before === undefined ? 0 : Math.max(at - AHEAD, (before + at) / 2), value });
  });
  return { sounds, steps };
}

/** Adds a track, its instruments and its fader. Gives where its sound comes out. */
export async function addPart(part: Part, id: string, band: Band): Promise<End> {
  const { draft, bank, tempos, metres } = band;
  const { sounds, steps } = chooseSounds(part, band);
  const label = part.name || sounds[0]?.name || `Channel ${part.channel + 1}`;
  const voices = voicesFor(part, tempos, bank.tail);
  const clips = clipNotation.write(clipsOf(part, metres));
  draft.add({
    id,
    type: 'track',
    label,
    params: { channel: part.channel + 1, voices, drums: part.isDrums || undefined, clips },
  });

  const uses = (control: Control): boolean =>
    part.controls.some((change) => change.control === control && change.value > 0);
  const chooser =
    steps.length > 1 ? addSteps(draft, `${id}-program`, `${label}: instrument`, steps) : undefined;
  const isRetuned = !part.isDrums && part.tuning.some(({ value }) => value !== 0);
  const tuning = isRetuned
    ? addSteps(draft, `${id}-tuning`, `${label}: tuning`, [{ at: 0, value: 0 }, ...part.tuning])
    : undefined;
  const fader = `${id}-fader`;

  for (const [index, sound] of sounds.entries()) {
    const instrument = `${id}-sound-${index + 1}`;
    let player = id;
    if (chooser) {
      player = draft.add({
        id: `${id}-switch-${index + 1}`,
        type: 'code',
        label: `To ${sound.name}`,
        params: { source: PROGRAM_SWITCH, number: index + 1 },
      }).id;
      for (const [from, to] of [
        ['pitch', 'note'],
        ['gate', 'key'],
        ['velocity', 'force'],
      ])
        draft.connect([id, from], [player, to]);
      draft.connect([chooser], [player, 'chosen']);
    }
    await sound.addTo(draft, instrument);
    for (const port of NOTE_PORTS) draft.connect([player, port], [instrument, port]);
    for (const port of sound.moreInputs.filter(uses)) draft.connect([id, port], [instrument, port]);
    if (tuning) draft.connect([tuning], [instrument, 'pitch']);
    draft.connect([instrument], [fader]);
  }

  // Every voice of a track has its level and its pan. A node that mixes sums them, so the cables take the mean.
  draft.add({ id: fader, type: 'mixer', label: `${label}: volume`, params: { level: 0 } });
  draft.connect([id, 'level'], [fader, 'level'], 1 / voices);
  const place = draft.add({ id: `${id}-place`, type: 'mixer', params: {} }).id;
  const pan = draft.add({ id: `${id}-pan`, type: 'pan', params: {} }).id;
  draft.connect([id, 'pan'], [place], 1 / voices);
  draft.connect([place], [pan, 'pan']);
  draft.connect([fader], [pan]);
  return [pan];
}
