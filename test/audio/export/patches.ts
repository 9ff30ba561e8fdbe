import { sketch } from '../../../audio/testing/sketch.ts';
import { cable, node, patchOf } from '../../support/patches.ts';

const OUT = ['output', { level: 1 }] as const;

/** Plays a control signal as it is, at a quarter. */
export const signalOf = (nodes, ...cables: string[]) => sketch({ nodes: { ...nodes, out: OUT }, cables });

export const THROUGH = signalOf({ mic: 'microphone' }, 'mic > out');

export const knobPatch = (value = 0.5) =>
  signalOf({ amount: ['knob', { value, min: 0, max: 0.5 }] }, 'amount > out');

/** Every output of a keyboard shapes the sound, and so does a controller. */
export const synthPatch = (params = {}) =>
  sketch({
    nodes: {
      keys: ['keyboard', { voices: 5, ...params }],
      wheel: 'midi-cc',
      osc: 'vco',
      filter: 'svf',
      envelope: ['adsr', { release: 0.02 }],
      amp: ['vca', { gain: 0 }],
      force: ['vca', { gain: 0 }],
    },
    cables: [
      'keys.pitch > osc.pitch',
      'keys.gate > envelope',
      'osc > filter',
      'keys.pressure > filter.cutoff * 900',
      'keys.slide > filter.cutoff * 700',
      'keys.bend > filter.cutoff * 300',
      'wheel > filter.cutoff * 500',
      'filter > amp',
      'envelope > amp.gain',
      'amp > force',
      'keys.velocity > force.gain * 0.2',
      'force > out',
    ],
  });

/** A seeded performance with notes, bend, pressure, pedal, bend ranges and MPE zones on a few channels. */
export function performance(seed: number, count = 400) {
  let state = seed;
  const below = (limit: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const pick = (...items) => items[below(items.length)];
  const parameter = (channel, number) => [
    [0xb0 + channel, 101, 0],
    [0xb0 + channel, 100, number],
    [0xb0 + channel, 6, below(14)],
    [0xb0 + channel, 38, below(100)],
  ];
  return Array.from({ length: count }, () => {
    const [channel, note] = [pick(0, 0, 0, 1, 2, 14, 15), 57 + below(7)];
    const on = [[0x90 + channel, note, 1 + below(127)]];
    const off = [[pick(0x80, 0x90) + channel, note, 0]];
    const rare = pick(
      parameter(channel, 0),
      parameter(channel, 6),
      [[0xb0 + channel, pick(120, 121, 123), 0]],
      [[0xb0 + channel, 64, 127]],
    );
    const messages = pick(
      ...[on, on, on, off, off, off, rare],
      [[0xe0 + channel, below(128), below(128)]],
      [[pick(0xa0, 0xd0) + channel, note, below(128)]],
      [[0xb0 + channel, pick(1, 64, 74), below(128)]],
    );
    return [['process', pick(1, 50, 128, 300, 700)], ...messages.map((data) => ['midi', ...data])];
  }).flat();
}

/** It tries to end a string, a comment, a line and a script, and to run a command in a makefile. */
export const HOSTILE = '"""\'\\ */ ??/ $(shell touch hacked) `touch hacked` $& </script> ../ü\u2028;\n#error';

const escaped = (text: string) => text.replace(/["<&\n]/g, (letter) => `&#${letter.charCodeAt(0)};`);

export const HOSTILE_IDS = ['__proto__', 'a-b', 'a_b', 'lv2_latency', '9*/"\\ü'];

export const hostileKnobs = () =>
  HOSTILE_IDS.map((id) =>
    node(escaped(id), 'knob', { value: 0.5, max: 0.1 }).replace(
      '/>',
      () => ` data-label="${escaped(HOSTILE)}"/>`,
    ),
  );

export const hostilePatch = () =>
  patchOf(
    node('out', 'output', { level: 1 }),
    ...hostileKnobs(),
    ...HOSTILE_IDS.map((id) => cable(escaped(id), 'out')),
  );
