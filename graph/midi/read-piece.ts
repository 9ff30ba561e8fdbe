import { append } from '../../common/collections.ts';
import { overLimit, SONG_LIMITS } from '../song/limits.ts';
import type { Marker, MetreChange, TempoChange } from '../song/marks.ts';
import { byTime } from '../song/notation.ts';
import type { Contents, Note } from '../song/note-words.ts';
import { SvgError } from '../svg/errors.ts';
import { ChannelControls } from './channel-controls.ts';
import {
  CONTROL_CHANGE,
  KEY_PRESSURE,
  META,
  META_KINDS,
  MICROSECONDS_A_MINUTE,
  type MidiEvent,
  type MidiFile,
  NOTE_OFF,
  NOTE_ON,
  SYSTEM_EXCLUSIVE,
} from './events.ts';
import { readText } from './text.ts';

/** What one track of a MIDI file plays on one channel. Times are in beats. */
export interface MidiPart extends Contents {
  readonly name: string;
  /** From 0. */
  readonly channel: number;
  readonly isDrums: boolean;
  readonly tuning: ChannelControls['tuning'];
}

/** A MIDI file as music. */
export interface Piece {
  readonly title: string;
  readonly copyright: string;
  readonly tempos: readonly TempoChange[];
  readonly metres: readonly MetreChange[];
  readonly markers: readonly Marker[];
  readonly parts: readonly MidiPart[];
  readonly end: number;
  /** How many there were of each kind of event that has no place in a song. */
  readonly leftOut: ReadonlyMap<string, number>;
}

const DRUM_CHANNEL = 9;
/** GM 2 and XG make any channel a drum kit by these banks. */
const DRUM_BANKS = [120, 127];
const [ALL_SOUND_OFF, ALL_NOTES_OFF] = [120, 123];

const LEFT_OUT: Readonly<Record<number, string>> = {
  [META_KINDS.text]: 'text event',
  [META_KINDS.lyric]: 'lyric',
  [META_KINDS.keySignature]: 'key signature',
  [META_KINDS.smpteOffset]: 'SMPTE offset',
  127: 'sequencer-specific event',
};

interface PlacedEvent extends MidiEvent {
  readonly at: number;
  readonly track: number;
  /** A file for several devices gives each track a port, with sixteen channels of its own. */
  readonly port: number;
}

/** All events in order of time. The tracks of type 2 are set end to end, each starting on a whole beat. */
function mergeTracks({ format, ticksPerBeat, tracks }: MidiFile): PlacedEvent[] {
  let next = 0;
  return tracks
    .flatMap((events, track) => {
      const start = format === 2 ? next : 0;
      const port = events.find(({ kind }) => kind === META_KINDS.port)?.data[0] ?? 0;
      next = Math.ceil(start + (events.at(-1)?.tick ?? 0) / ticksPerBeat);
      const usualTempo = { tick: 0, status: META, kind: META_KINDS.tempo, data: [0x07, 0xa1, 0x20] };
      return (start > 0 ? [usualTempo, ...events] : events).map(({ tick, status, kind, data }) => ({
        tick,
        status,
        kind,
        data,
        track,
        port,
        at: start + tick / ticksPerBeat,
      }));
    })
    .sort(byTime);
}

/** Roland's message that makes a part a drum kit, or not. It counts the parts as 10, 1 to 9, 11 to 16. */
function readDrumSwitch({ status, data }: MidiEvent): [channel: number, isDrums: boolean] | undefined {
  const [maker, , model, , block, part = 0, address, map] = Array.from({ length: 8 }, (_, at) => data[at]);
  if (status !== SYSTEM_EXCLUSIVE || String([maker, model, block, part >> 4, address]) !== '65,66,64,1,21')
    return undefined;
  const index = part & 0x0f;
  return [index === 0 ? DRUM_CHANNEL : index < 10 ? index - 1 : index, map !== 0];
}

type OpenNote = { -readonly [Key in keyof Note]: Note[Key] };

/** A key is rarely struck by more notes at once, and a file of nothing but strikes must not take for ever. */
const MOST_OVERLAPS = 256;

interface Channel {
  readonly settings: ChannelControls;
  /** The notes that have not ended, by key, oldest first. */
  readonly sounding: Map<number, { note: OpenNote; track: number }[]>;
  /** By track. */
  readonly parts: Map<number, { notes: OpenNote[]; isDrums: boolean }>;
  isDrums: boolean;
}

function playNote(channel: Channel, { status, data, at, track }: PlacedEvent): void {
  const [key = 0, velocity = 0] = [data[0], data[1]];
  if ((status & 0xf0) === NOTE_ON && velocity > 0) {
    const note = { at, length: Number.NaN, key, velocity };
    const part = channel.parts.get(track) ?? { notes: [], isDrums: channel.isDrums };
    channel.parts.set(track, part);
    part.notes.push(note);
    append(channel.sounding, key, { note, track });
    const waiting = channel.sounding.get(key) ?? [];
    const oldest = waiting.length > MOST_OVERLAPS ? waiting.shift()?.note : undefined;
    if (oldest && Number.isNaN(oldest.length)) oldest.length = at - oldest.at;
    return;
  }
  // Of notes that overlap on one key, the first to start is the first to end.
  const waiting = channel.sounding.get(key) ?? [];
  const index = waiting.findIndex((each) => each.track === track);
  const [ended] = index < 0 ? [] : waiting.splice(index, 1);
  if (ended) ended.note.length = at - ended.note.at;
  // A synthesiser knows no tracks, so an end in another track counts for a note that gets none in its own.
  else for (const { note } of waiting) if (Number.isNaN(note.length)) note.length = at - note.at;
}

function endNotes({ sounding }: Channel, at: number): void {
  for (const { note } of [...sounding.values()].flat())
    if (Number.isNaN(note.length)) note.length = at - note.at;
  sounding.clear();
}

function readChannels(
  events: readonly PlacedEvent[],
  end: number,
  leaveOut: (what: string) => void,
): Map<number, Channel> {
  const channels = new Map<number, Channel>();
  const channelOf = (port: number, number: number): Channel => {
    const key = 16 * port + number;
    const channel = channels.get(key) ?? {
      settings: new ChannelControls(),
      sounding: new Map(),
      parts: new Map(),
      isDrums: number === DRUM_CHANNEL,
    };
    channels.set(key, channel);
    return channel;
  };
  for (const event of events) {
    const { status, data, at, port } = event;
    const kind = status & 0xf0;
    if (kind === 0xf0) {
      const [number, isDrums = false] = readDrumSwitch(event) ?? [];
      if (number !== undefined) channelOf(port, number).isDrums = isDrums;
      else if (status !== META) leaveOut('system exclusive message');
      continue;
    }
    const [channel, first = 0, second = 0] = [channelOf(port, status & 0x0f), data[0], data[1]];
    if (kind === NOTE_ON || kind === NOTE_OFF) playNote(channel, event);
    else if (kind === KEY_PRESSURE) leaveOut('key pressure message');
    else if (!channel.settings.receive(at, event)) leaveOut('device parameter');
    if (kind !== CONTROL_CHANGE) continue;
    if (first === ALL_SOUND_OFF || first >= ALL_NOTES_OFF) endNotes(channel, at);
    if (first === 0 && DRUM_BANKS.includes(second)) channel.isDrums = true;
  }
  for (const channel of channels.values()) endNotes(channel, end);
  return channels;
}

/** @throws {SvgError} if it is longer than a song can be. */
export function readPiece(file: MidiFile): Piece {
  const events = mergeTracks(file);
  const end = events.at(-1)?.at ?? 0;
  if (end >= SONG_LIMITS.beats - 1024)
    throw new SvgError(`The MIDI file is refused: ${overLimit(SONG_LIMITS.beats, 'beats')}.`);
  const leftOut = new Map<string, number>();
  const leaveOut = (what: string): unknown => leftOut.set(what, (leftOut.get(what) ?? 0) + 1);

  const metas = new Map<number, PlacedEvent[]>();
  for (const event of events) {
    if (event.kind === undefined) continue;
    append(metas, event.kind, event);
    const what = LEFT_OUT[event.kind];
    if (what) leaveOut(what);
  }
  const all = (...kinds: number[]): PlacedEvent[] => kinds.flatMap((kind) => metas.get(kind) ?? []);
  const names = new Map<number, string>();
  for (const { track, data } of all(META_KINDS.trackName, META_KINDS.instrumentName))
    names.set(track, names.get(track) || readText(data));

  const parts = [...readChannels(events, end, leaveOut)]
    .flatMap(([key, { settings, parts }]) =>
      [...parts].map(([track, part]) => ({
        ...part,
        track,
        channel: key % 16,
        controls: settings.controls,
        tuning: settings.tuning,
      })),
    )
    .sort((a, b) => a.track - b.track || a.channel - b.channel);
  // The first track's name is that of the piece, unless it is one instrument among others.
  const isTitled = file.tracks.length === 1 || parts[0]?.track !== 0;
  const isTitleOnly = isTitled && parts.length > 1;

  return {
    title: (isTitled && names.get(0)) || '',
    copyright: all(META_KINDS.copyright)
      .slice(0, 4)
      .map(({ data }) => readText(data))
      .join(' '),
    tempos: (file.isTimecode ? [] : all(META_KINDS.tempo)).flatMap(({ at, data }) => {
      const microseconds = (data[0] ?? 0) * 2 ** 16 + (data[1] ?? 0) * 2 ** 8 + (data[2] ?? 0);
      return microseconds > 0 ? [{ at, tempo: MICROSECONDS_A_MINUTE / microseconds }] : [];
    }),
    metres: all(META_KINDS.metre)
      .map(({ at, data }) => ({ at, count: data[0] ?? 0, unit: 2 ** (data[1] ?? 2) }))
      .filter(({ count, unit }) => count > 0 && unit <= 128),
    markers: all(META_KINDS.marker, META_KINDS.cuePoint).map(({ at, data }) => ({
      at,
      name: readText(data),
    })),
    parts: parts.map(({ track, ...part }) => ({
      ...part,
      name: (track === 0 && isTitleOnly ? '' : names.get(track)) ?? '',
    })),
    end,
    leftOut,
  };
}
