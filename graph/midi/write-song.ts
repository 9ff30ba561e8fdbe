import type { PatchNode } from '../node.ts';
import type { Patch } from '../patch.ts';
import { type Arrangement, arrangementOf } from '../song/arrangement.ts';
import { clipNotation, performanceOf } from '../song/clips.ts';
import { markerNotation } from '../song/marks.ts';
import type { Contents } from '../song/note-words.ts';
import type { TempoMap } from '../song/time.ts';
import { clamp } from '../values/taper.ts';
import { messagesOf } from './channel-controls.ts';
import { META, META_KINDS, MICROSECONDS_A_MINUTE, type MidiEvent, NOTE_OFF, NOTE_ON } from './events.ts';
import { bytesOfNumber, writeMidiFile } from './write-events.ts';

/** Ticks a beat. Some programs take only the usual few hundred, so the finer ones are for when they are needed. */
const RESOLUTIONS = [480, 960, 1920, 3840, 7680, 15_360];
const FINEST = 30_720;
const TOLERANCE_SECONDS = 0.0004;
const LONGEST_BEAT = 2 ** 24 - 1;
const DRUM_CHANNEL = 9;

/** The coarsest at which no event moves by more than the tolerance, with the drift of moved tempo changes counted. */
function resolutionFor(tempos: TempoMap, tracks: readonly Contents[]): number {
  const longestBeat = tempos.reduce((most, { tempo }) => Math.max(most, 60 / tempo), 0);
  const beats = tracks.flatMap(({ notes }) => notes.flatMap(({ at, length }) => [at, at + length]));
  const fits = (ticks: number): boolean => {
    const error = (beat: number): number =>
      (longestBeat * Math.abs(Math.round(beat * ticks) - beat * ticks)) / ticks;
    const drift = tempos.reduce((sum, { at }) => sum + error(at), 0);
    return beats.every((beat) => drift + error(beat) < TOLERANCE_SECONDS);
  };
  return RESOLUTIONS.find(fits) ?? FINEST;
}

type TickOf = (beat: number) => number;

const meta = (tick: number, kind: number, data: ArrayLike<number> = []): MidiEvent => ({
  tick,
  status: META,
  kind,
  data,
});
const textEvent = (tick: number, kind: number, text: string): MidiEvent =>
  meta(tick, kind, new TextEncoder().encode(text));

function conductorEvents({ song, tempos, metres }: Arrangement, tickOf: TickOf): MidiEvent[] {
  const microseconds = (tempo: number): number =>
    Math.min(LONGEST_BEAT, Math.round(MICROSECONDS_A_MINUTE / tempo));
  return [
    // After the metre come the MIDI clocks in a click of the metronome, and the 32nd notes in a beat.
    ...metres.map(({ at, count, unit }) =>
      meta(tickOf(at), META_KINDS.metre, [Math.min(count, 255), Math.log2(unit), Math.ceil(96 / unit), 8]),
    ),
    ...tempos.map(({ at, tempo }) =>
      meta(tickOf(at), META_KINDS.tempo, bytesOfNumber(microseconds(tempo), 3)),
    ),
    ...markerNotation
      .itemsOf(String(song?.params.markers ?? ''))
      .map(({ at, name }) => textEvent(tickOf(at), META_KINDS.marker, name)),
  ];
}

/** On one tick come the ends of notes, then controls, then new notes, and last the ends of notes that have no length. */
function channelEvents(
  { notes, controls }: Contents,
  channel: number,
  shift: number,
  tickOf: TickOf,
): MidiEvent[] {
  const event = (beat: number, [status = 0, ...data]: readonly number[]): MidiEvent => ({
    tick: tickOf(beat),
    status: status + channel,
    data,
  });
  const keyOf = (key: number): number => clamp(key + shift, 0, 127);
  const ends = (isInstant: boolean): MidiEvent[] =>
    notes
      .filter(({ at, length }) => (tickOf(at) === tickOf(at + length)) === isInstant)
      .map(({ at, length, key }) => event(at + length, [NOTE_OFF, keyOf(key), 64]));
  return [
    ...ends(false),
    ...controls.flatMap((change) => messagesOf(change).map((message) => event(change.at, message))),
    ...notes.map(({ at, key, velocity }) => event(at, [NOTE_ON, keyOf(key), velocity])),
    ...ends(true),
  ];
}

/** A track that names no channel gets one to itself, so that its pedal and bend reach no other. */
function channelsOf(tracks: readonly PatchNode[]): number[] {
  const stated = tracks.map(({ attributes, params }) =>
    'data-param-channel' in attributes ? Number(params.channel) - 1 : params.drums ? DRUM_CHANNEL : undefined,
  );
  const free = Array.from({ length: 16 }, (_, channel) => channel).filter(
    (channel) => channel !== DRUM_CHANNEL && !stated.includes(channel),
  );
  let taken = 0;
  return stated.map((channel) => channel ?? free[taken++ % free.length] ?? 0);
}

function contentsOf({ params }: PatchNode): Contents {
  const { notes, controls } = performanceOf(clipNotation.itemsOf(String(params.clips)));
  const range = Number(params['bend-range']);
  return {
    notes,
    controls: range === 2 ? controls : [{ at: 0, control: 'bend-range', value: range }, ...controls],
  };
}

/**
 * A patch's song as a MIDI file of type 1. It tells `warn` what such a file cannot hold.
 * @throws {Error} if the patch has no song.
 */
export function writeSong(
  patch: Pick<Patch, 'nodes'>,
  title: string,
  warn: (text: string) => void,
): Uint8Array<ArrayBuffer> {
  const arrangement = arrangementOf(patch);
  const { song, lanes, tempos, end } = arrangement;
  const tracks = lanes.filter(({ spec, params }) => spec.songRole === 'notes' && !params.mute);
  if (!song && tracks.length === 0)
    throw new Error('The patch has no song and no tracks, so there are no notes to write.');
  const others = lanes.filter((lane) => !tracks.includes(lane)).map(({ label }) => `"${label}"`);
  if (others.length > 0) warn(`Automation, audio and muted tracks were left out: ${others.join(', ')}.`);
  if (tempos.some(({ tempo }) => MICROSECONDS_A_MINUTE / tempo > LONGEST_BEAT + 1))
    warn('A MIDI file has no tempo below 3.6 beats a minute.');

  const [contents, channels] = [tracks.map(contentsOf), channelsOf(tracks)];
  const ticksPerBeat = resolutionFor(tempos, contents);
  const tickOf: TickOf = (beat) => Math.round(beat * ticksPerBeat);
  const finish = (name: string, events: MidiEvent[]): MidiEvent[] => {
    // The sort is stable, which keeps the order of events on one tick.
    const sorted = events.sort((a, b) => a.tick - b.tick);
    return [
      textEvent(0, META_KINDS.trackName, name),
      ...sorted,
      meta(Math.max(tickOf(end), sorted.at(-1)?.tick ?? 0), META_KINDS.endOfTrack),
    ];
  };
  const played = tracks.map(({ label, params }, index) =>
    finish(
      label,
      channelEvents(
        contents[index] as Contents,
        channels[index] ?? 0,
        12 * Math.round(Number(params.octave)),
        tickOf,
      ),
    ),
  );
  return writeMidiFile({
    format: 1,
    ticksPerBeat,
    tracks: [finish(title, conductorEvents(arrangement, tickOf)), ...played],
  });
}
