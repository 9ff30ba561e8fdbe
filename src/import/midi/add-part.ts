import { MAX_DATA } from '../../../audio/nodes/play/midi.ts';
import { append } from '../../../common/collections.ts';
import type { MidiPart } from '../../../graph/midi/read-piece.ts';
import { clipNotation } from '../../../graph/song/clips.ts';
import { type CurvePoint, curveNotation } from '../../../graph/song/curve.ts';
import type { Control, Note } from '../../../graph/song/note-words.ts';
import type { MetreMap, TempoMap } from '../../../graph/song/time.ts';
import { round } from '../../../graph/svg/geometry.ts';
import type { Draft, End, ImportedNode } from '../draft.ts';
import { clipsOf } from './clips.ts';
import { controlAt, programAt, voicesFor } from './part-needs.ts';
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

const SHUT_DB = -60;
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
  part: MidiPart,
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

/** A controller's one value from the first note on, or nothing if it moves. */
function steadyValue(part: MidiPart, control: Control, initial: number): number | undefined {
  const start = part.notes[0]?.at ?? 0;
  const first = controlAt(part, control, initial)(start);
  const moves = part.controls.some(
    ({ at, control: each, value }) => at > start && each === control && value !== first,
  );
  return moves ? undefined : first;
}

/**
 * Gives the ids of a track's channel strip and of what leads to it. A volume or a pan that stays put sets the
 * strip's knob, and one that moves comes by cable. Every voice of the track carries it, so the cable takes their mean.
 */
function addStrip(
  draft: Draft,
  part: MidiPart,
  track: string,
  label: string,
  voices: number,
): [string, string] {
  const [volume, expression, pan] = [
    steadyValue(part, 'volume', 100),
    steadyValue(part, 'expression', MAX_DATA),
    steadyValue(part, 'pan', 64),
  ];
  const { id, params } = draft.add<ImportedNode>({
    id: `${track}-channel`,
    type: 'channel',
    label,
    params: {},
  });
  if (pan === undefined) draft.connect([track, 'pan'], [id, 'pan'], 1 / voices);
  else params.pan = round((pan - 64) / (pan > 64 ? 63 : 64), 2);
  if (volume !== undefined && expression !== undefined) {
    params.level = round(Math.max(SHUT_DB, 40 * Math.log10((volume / 100) * (expression / MAX_DATA))), 1);
    return [id, id];
  }
  const swell = draft.add({
    id: `${track}-volume`,
    type: 'mixer',
    label: `${label}: volume`,
    params: { level: 0 },
  }).id;
  draft.connect([track, 'level'], [swell, 'level'], 1 / voices);
  draft.connect([swell], [id]);
  return [id, swell];
}

/** Adds a track, its instruments and its channel strip. Gives where its sound comes out. */
export async function addPart(part: MidiPart, id: string, band: Band): Promise<End> {
  const { draft, bank, tempos, metres } = band;
  const { sounds, steps } = chooseSounds(part, band);
  const label = part.name || sounds[0]?.name || `Channel ${part.channel + 1}`;
  const voices = voicesFor(part, tempos, Math.max(0, ...sounds.map(({ tail }) => tail)), bank.overlaps);
  const clips = clipNotation.write(clipsOf(part, metres));
  draft.add({
    id,
    type: 'track',
    label,
    params: {
      channel: part.channel + 1,
      voices,
      drums: part.isDrums || undefined,
      overlap: bank.overlaps || undefined,
      clips,
    },
  });

  const uses = (control: Control): boolean =>
    part.controls.some((change) => change.control === control && change.value !== 0);
  const chooser =
    steps.length > 1 ? addSteps(draft, `${id}-program`, `${label}: instrument`, steps) : undefined;
  const isRetuned = !part.isDrums && part.tuning.some(({ value }) => value !== 0);
  const tuning = isRetuned
    ? addSteps(draft, `${id}-tuning`, `${label}: tuning`, [{ at: 0, value: 0 }, ...part.tuning])
    : undefined;
  const [strip, input] = addStrip(draft, part, id, label, voices);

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
    draft.connect([instrument], [input]);
  }

  return [strip];
}
