const long = (value: number) => [24, 16, 8, 0].map((shift) => (value >> shift) & 0xff);

export const chunk = (kind: string, bytes: number[]) => [
  ...Buffer.from(kind),
  ...long(bytes.length),
  ...bytes,
];

/** A MIDI file. An event is its bytes as they stand in the file, beginning with the ticks since the last. */
export const smf = (tracks: number[][][], { format = 1, division = 96 } = {}) =>
  Uint8Array.from([
    ...chunk('MThd', [0, format, ...long(tracks.length).slice(2), ...long(division).slice(2)]),
    ...tracks.flatMap((events) => chunk('MTrk', [...events.flat(), 0, 0xff, 0x2f, 0])),
  ]);

export const name = (text: string | number[]) => [0, 0xff, 3, Buffer.from(text).length, ...Buffer.from(text)];
export const tempo = (ticks: number, microseconds: number) => [
  ticks,
  0xff,
  0x51,
  3,
  ...long(microseconds).slice(1),
];
/** Two events. */
export const note = (channel: number, key: number, ticks = 96, velocity = 100) => [
  0,
  0x90 + channel,
  key,
  velocity,
  ticks,
  0x80 + channel,
  key,
  0,
];
