import { defineNode } from '../../../define-node.ts';
import { bendRange } from '../../common-params.ts';

/** For each output, the General MIDI keys that play it, with the semitones by which each is tuned. */
const KEYS = {
  kick: { 35: -2, 36: 0 },
  snare: { 38: 0, 40: 2 },
  clap: { 27: 5, 28: 0, 39: 0 },
  hat: { 42: 0, 44: -2 },
  open: { 46: 0 },
  tom: { 41: -9, 43: -6, 45: -3, 47: 0, 48: 3, 50: 6, 86: -7, 87: -10 },
  crash: { 49: 0, 52: -5, 55: 4, 57: -2 },
  ride: { 51: 0, 53: 3, 59: -2 },
  hand: { 60: 10, 61: 5, 62: 2, 63: 0, 64: -5, 65: 7, 66: 2, 78: 14, 79: 4 },
  wood: { 31: 10, 32: 8, 33: 5, 37: -6, 58: 2, 75: 17, 76: 3, 77: -2, 85: 12 },
  bell: { 34: 17, 56: 0, 67: 9, 68: 3, 71: 26, 72: 23, 80: 36, 81: 36, 83: 30, 84: 33 },
  shaker: { 29: -9, 30: -7, 54: 3, 69: 0, 70: 2, 73: -8, 74: -10, 82: 0 },
};
type Drum = keyof typeof KEYS;
const DRUMS = Object.keys(KEYS) as Drum[];
const A4 = 69;

const tableOf = (entry: (drum: number, tuning: number) => number): Float32Array => {
  const table = new Float32Array(128);
  DRUMS.forEach((drum, index) => {
    for (const [key, tuning] of Object.entries(KEYS[drum])) table[Number(key)] = entry(index + 1, tuning);
  });
  return table;
};
const [DRUM_OF_KEY, TUNING_OF_KEY] = [tableOf((drum) => drum), tableOf((_, tuning) => tuning)];

const forEachDrum = <T>(make: (number: number) => T): Record<Drum, T> =>
  Object.fromEntries(DRUMS.map((drum, index) => [drum, make(index + 1)])) as Record<Drum, T>;

export const drumMap = defineNode({
  type: 'drum-map',
  family: 'sequence',
  help: "Plays a kit from keys or a track, by General MIDI's layout: a trigger for each drum, with the force and the tuning of the last hit.",
  keywords: ['general midi', 'pads', 'percussion'],
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control', bend: 'control' },
  outputs: { ...forEachDrum(() => 'gate' as const), force: 'control', tuning: 'pitch' },
  params: {
    'bend-range': {
      ...bendRange,
      hidden: true,
      help: 'As the keys have it. With their bend cabled here, it tunes a drum, and does not pick another.',
    },
  },
  voices: () => 1,
  channels: 1,
  modular(inputs, dsp) {
    // Hits that come together leave a sample apart, so that each has the shared outputs to itself.
    let [isTaken, chosen] = [dsp.value(0), dsp.value(0)];
    for (let voice = 0; voice < dsp.voicesAt('gate'); voice++) {
      const waiting = dsp.state();
      const wants = waiting.max(dsp.rising(dsp.voiceAt('gate', voice)));
      chosen = chosen.add(wants.gt(isTaken).mul(voice));
      waiting.set(wants.min(isTaken));
      isTaken = isTaken.max(wants);
    }
    const bent = dsp.voiceAt('bend', chosen).mul(inputs['bend-range']);
    const key = dsp.voiceAt('pitch', chosen).sub(bent).add(A4).round();
    const drum = isTaken.select(dsp.table(DRUM_OF_KEY).at(key), 0);
    return {
      ...forEachDrum((number) => drum.eq(number)),
      force: dsp.hold(dsp.connected('velocity') ? dsp.voiceAt('velocity', chosen) : 1, drum),
      tuning: dsp.hold(dsp.table(TUNING_OF_KEY).at(key).add(bent), drum),
    };
  },
});
