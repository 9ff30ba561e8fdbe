import { META, META_KINDS, type MidiEvent, type MidiFile } from './events.ts';

const LONGEST_DELTA = 2 ** 28 - 1;

export const bytesOfNumber = (value: number, size: number): number[] =>
  Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 0xff);

/** Seven bits to a byte. All but the last have their top bit set. */
function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

const chunk = (name: string, content: readonly number[]): number[] =>
  [...new TextEncoder().encode(name), ...bytesOfNumber(content.length, 4)].concat(content);

function writeTrack(events: readonly MidiEvent[]): number[] {
  const bytes: number[] = [];
  let now = 0;
  for (const { tick, status, kind, data } of events) {
    // A wait that is too long for one event is bridged by empty texts.
    for (; tick - now > LONGEST_DELTA; now += LONGEST_DELTA)
      bytes.push(...variableLength(LONGEST_DELTA), META, META_KINDS.text, 0);
    bytes.push(...variableLength(tick - now), status);
    if (kind !== undefined) bytes.push(kind, ...variableLength(data.length));
    for (const byte of Array.from(data)) bytes.push(byte);
    now = tick;
  }
  return chunk('MTrk', bytes);
}

/** Each track's events must be in order of time, with the end of the track last. */
export function writeMidiFile({ format, ticksPerBeat, tracks }: MidiFile): Uint8Array<ArrayBuffer> {
  const header = [format, tracks.length, ticksPerBeat].flatMap((value) => bytesOfNumber(value, 2));
  return Uint8Array.from(chunk('MThd', header).concat(tracks.flatMap(writeTrack)));
}
