import { SvgError } from '../svg/errors.ts';
import {
  CHANNEL_PRESSURE,
  ESCAPE,
  META,
  META_KINDS,
  type MidiEvent,
  type MidiFile,
  PROGRAM_CHANGE,
  SYSTEM_EXCLUSIVE,
} from './events.ts';

/** A note is two events, so this is the song's limit on notes with room for controllers. */
export const MAX_EVENTS = 2_500_000;

/** How many data bytes follow the system messages that have any. They have no place in a file, but are found there. */
const SYSTEM_LENGTHS: Readonly<Record<number, number>> = { 241: 1, 242: 2, 243: 1 };

const nameAt = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
const numberAt = (bytes: Uint8Array, at: number, size: number): number =>
  bytes.subarray(at, at + size).reduce((value, byte) => value * 256 + byte, 0);

/** Gives the events up to the end of the track, or up to the first that is cut off or makes no sense. */
function readTrack(bytes: Uint8Array, room: number): { events: MidiEvent[]; isWhole: boolean } {
  const events: MidiEvent[] = [];
  let [at, tick, running] = [0, 0, 0];
  /** Seven bits to a byte, and four bytes at most. */
  const readVariable = (): number => {
    let value = 0;
    for (let count = 0; count < 4 && at < bytes.length; count++) {
      const byte = bytes[at++] ?? 0;
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    return Number.NaN;
  };

  while (at < bytes.length) {
    tick += readVariable();
    // With "running status" an event leaves out a status that is the same as the last channel message's.
    const status = (bytes[at] ?? 0) >= 0x80 ? (bytes[at++] ?? 0) : running;
    const kind = status === META ? bytes[at++] : undefined;
    const isCounted = status === META || status === SYSTEM_EXCLUSIVE || status === ESCAPE;
    const isShort = (status & 0xf0) === PROGRAM_CHANGE || (status & 0xf0) === CHANNEL_PRESSURE;
    const length = isCounted
      ? readVariable()
      : status >= 0xf0
        ? (SYSTEM_LENGTHS[status] ?? 0)
        : isShort
          ? 1
          : 2;
    if (!(status && tick >= 0 && at + length <= bytes.length)) return { events, isWhole: false };
    if (status < 0xf0) running = status;
    const data = isCounted
      ? bytes.subarray(at, at + length)
      : [Math.min(127, bytes[at] ?? 0), Math.min(127, bytes[at + 1] ?? 0)].slice(0, length);
    at += length;
    if (events.push({ tick, status, kind, data }) > room)
      throw new SvgError(`The MIDI file is over the limit of ${MAX_EVENTS.toLocaleString('en-US')} events.`);
    if (kind === META_KINDS.endOfTrack) break;
  }
  return { events, isWhole: true };
}

/** An RMID file is a MIDI file in the `data` chunk of a RIFF. */
function unwrap(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 12; nameAt(bytes, 0) === 'RIFF' && at + 8 <= bytes.length; ) {
    const size = view.getUint32(at + 4, true);
    if (nameAt(bytes, at) === 'data') return bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  return bytes;
}

function readDivision(division: number): Pick<MidiFile, 'ticksPerBeat' | 'isTimecode'> {
  if (division < 0x8000) return { ticksPerBeat: division };
  // The upper byte is minus the frames a second, where 29 stands for drop-frame's 29.97.
  const frames = 256 - (division >> 8);
  return {
    ticksPerBeat: ((frames === 29 ? 30_000 / 1001 : frames) * (division & 0xff)) / 2,
    isTimecode: true,
  };
}

/**
 * Reads as much of a file as makes sense, and tells `warn` of the rest.
 * @throws {SvgError} if it has no header, or is over the limit.
 */
export function readMidiFile(file: Uint8Array, warn: (text: string) => void): MidiFile {
  const bytes = unwrap(file);
  const [format, count] = [numberAt(bytes, 8, 2), numberAt(bytes, 10, 2)];
  const timing = readDivision(numberAt(bytes, 12, 2));
  if (nameAt(bytes, 0) !== 'MThd' || bytes.length < 14)
    throw new SvgError('The MIDI file is cut off in its header.');
  if (format > 2)
    throw new SvgError(`The MIDI file is of type ${format}, and there are only types 0, 1 and 2.`);
  if (timing.ticksPerBeat === 0) throw new SvgError('The MIDI file has a beat of 0 ticks.');

  const tracks: MidiEvent[][] = [];
  const damaged: number[] = [];
  let [room, isCut] = [MAX_EVENTS, false];
  for (let at = 8 + Math.max(6, numberAt(bytes, 4, 4)); at + 8 <= bytes.length && tracks.length < 2 ** 16; ) {
    const [name, end] = [nameAt(bytes, at), at + 8 + numberAt(bytes, at + 4, 4)];
    // The standard says to skip a chunk of any other name.
    if (name === 'MTrk') {
      const { events, isWhole } = readTrack(bytes.subarray(at + 8, end), room);
      room -= events.length;
      tracks.push(events);
      if (end > bytes.length) isCut = events.at(-1)?.kind !== META_KINDS.endOfTrack;
      else if (!isWhole) damaged.push(tracks.length);
    }
    at = end;
  }
  if (isCut || tracks.length < count)
    warn(
      `The file is cut off ${isCut ? 'in' : 'after'} track ${tracks.length} of ${count}. What comes before is kept.`,
    );
  if (damaged.length > 0)
    warn(`Track ${damaged.slice(0, 8).join(', ')} is damaged. What comes before the damage is kept.`);
  return { format, ...timing, tracks };
}
