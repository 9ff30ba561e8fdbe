import { MIDI } from '../../../graph/format.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { ImportedNode } from '../draft.ts';
import { added, constant, type Feed, isConstant, portFeed, scaled } from './feed.ts';
import * as programs from './programs.ts';
import { textOf } from './project.ts';
import { gateSequencer, monoSequencer } from './sequencers.ts';
import type { Counterpart, Site } from './site.ts';

/** NoiseCraft turns all that it plays down by this much. */
const OUTPUT_LEVEL = 0.3;
const LONGEST_DELAY = 10;
const SCOPE_SECONDS = 5;

/** `inputs` has the program's name for each of the type's inputs, and `settings` gives its other knobs. */
const coded = (
  source: string,
  inputs: Readonly<Record<string, number>>,
  settings?: (site: Site) => Record<string, Feed>,
): Counterpart => ({
  inputs: Object.values(inputs),
  build(site, ...feeds) {
    const named = Object.keys(inputs).map((name, index) => [name, feeds[index]]);
    site.addCode(source, { ...Object.fromEntries(named), ...settings?.(site) });
  },
});

const rangeOf = (site: Site): Record<'low' | 'high', Feed> => ({
  low: constant(site.number('minVal', -1)),
  high: constant(site.number('maxVal', 1)),
});

/** For a node of ours that swings from -1 to 1. */
function swing(site: Site): Feed[] {
  const { low, high } = rangeOf(site);
  const wave = scaled(portFeed(site.id), (high.offset - low.offset) / 2);
  return [{ ...wave, offset: (high.offset + low.offset) / 2 }];
}

/** `arrange` may move an offset from the input `a`, which has no knob for it, to the knob `b`. */
const operator = (
  type: string,
  inputs: number[],
  arrange: (a: Feed, b: Feed) => Feed[],
  params: ImportedNode['params'] = {},
): Counterpart => ({
  inputs,
  build(site, first, second = constant(0)) {
    const [a = first, b = second] = arrange(first, second);
    site.toInput([site.id, 'a'], a);
    site.toKnob(site.add(type, { ...params }), 'b', b);
  },
});
const asTheyAre = (a: Feed, b: Feed): Feed[] => [a, b];
const eitherWay = (a: Feed, b: Feed): Feed[] => (a.offset !== 0 && b.offset === 0 ? [b, a] : [a, b]);
const offsetMoved =
  (sign: number) =>
  (a: Feed, b: Feed): Feed[] => [
    { ...a, offset: 0 },
    { ...b, offset: b.offset + sign * a.offset },
  ];

const multiply = operator('multiply', [1, 1], eitherWay);
/** An amplifier lets what is before it sleep while it is shut, and `multiply` does not. */
const product: Counterpart = {
  ...multiply,
  asCables: (a, b) => (isConstant(b) ? scaled(a, b.offset) : isConstant(a) ? scaled(b, a.offset) : undefined),
  build(site, a, b) {
    if (site.role?.gainInput === undefined) return multiply.build(site, a, b);
    const [sound, gain] = site.role.gainInput === 0 ? [b, a] : [a, b];
    site.toKnob(site.add('vca'), 'gain', gain);
    site.toInput([site.id], sound);
  },
};

const gateOutput = ({ id }: Site): Feed[] => [portFeed(id, undefined, true)];

/** The file names the controller that turns a knob, and not its channel. */
function learned(site: Site, param: string): Partial<ImportedNode> {
  const controller = site.number('controlId', -1);
  if (!(Number.isInteger(controller) && controller >= 0 && controller < 120)) return {};
  site.scope.warn('The knobs that had learned a MIDI controller follow it on channel 1 of any device.');
  return { attributes: { [MIDI + param]: `1:${controller}` } };
}

function addKnob(site: Site, min: number, max: number, value: number): void {
  const params =
    min === max ? { value: 0, min: value, max } : { value: (value - min) / (max - min), min, max };
  site.add('knob', params, learned(site, 'value'));
}

/** A constant that was given a name is there to be changed, and so becomes a knob. */
const isNamed = ({ node }: Site): boolean => node.name !== node.type;

/** By NoiseCraft's name for the type. Modules are not here, since they hold nodes of their own. */
export const COUNTERPARTS: Readonly<Record<string, Counterpart>> = {
  Add: {
    ...operator('add', [0, 0], (a, b) => (isConstant(a) ? offsetMoved(1)(b, a) : offsetMoved(1)(a, b))),
    asCables: added,
  },
  Sub: { ...operator('subtract', [0, 0], offsetMoved(-1)), asCables: (a, b) => added(a, scaled(b, -1)) },
  Mul: product,
  Div: {
    ...operator('divide', [0, 1], asTheyAre),
    asCables: (a, b) => (isConstant(b) ? scaled(a, b.offset && 1 / b.offset) : undefined),
  },
  Nop: operator('add', [0], offsetMoved(1)),
  Equal: { ...operator('compare', [0, 1], eitherWay, { test: 'equal' }), outputs: gateOutput },
  Greater: { ...operator('compare', [0, 1], offsetMoved(-1)), outputs: gateOutput },
  Mod: coded(programs.REMAINDER, { a: 0, b: 1 }),

  Const: {
    outputs: (site) => [isNamed(site) ? portFeed(site.id) : constant(site.number('value', 0))],
    build(site) {
      const value = site.number('value', 0);
      if (isNamed(site)) addKnob(site, 0, 2 * value || 1, value);
    },
  },
  Knob: {
    build: (site) =>
      addKnob(site, site.number('minVal', 0), site.number('maxVal', 1), site.number('value', 0)),
  },

  Sine: {
    inputs: [0, 0],
    outputs: swing,
    build(site, frequency, sync) {
      // A VCO sleeps while it is not heard, but its sync would round off the jump that a kick starts with.
      const node = site.role && isConstant(sync) ? site.add('vco', { wave: 'sine' }) : site.add('lfo');
      site.toKnob(node, 'frequency', frequency);
      site.toGate([site.id, 'reset'], sync);
    },
  },
  Saw: coded(programs.SAW, { freq: 0 }, rangeOf),
  Tri: coded(programs.TRIANGLE, { freq: 0 }, rangeOf),
  Pulse: coded(programs.PULSE, { freq: 0, width: 0.5 }, rangeOf),
  Noise: { outputs: swing, build: (site) => site.add('noise') },

  ADSR: coded(programs.ENVELOPE, { gate: 0, attack: 0.02, decay: 0.1, sustain: 0.2, release: 0.1 }),
  Filter: coded(programs.FILTER, { in: 0, cutoff: 1, reso: 0 }),
  Distort: coded(programs.DISTORT, { in: 0, amount: 0 }),
  Fold: coded(programs.FOLD, { in: 0, amount: 0 }),
  Slide: coded(programs.SLIDE, { in: 0, slowness: 1 }),
  Hold: coded(programs.HOLD, { in: 0, trigger: 0 }),
  Delay: {
    inputs: [0, 0],
    build(site, sound, time) {
      site.toKnob(site.add('delay-line', { 'max-time': LONGEST_DELAY }), 'time', time);
      site.toInput([site.id, 'in'], sound);
    },
  },

  Clock: {
    // Its ticks swing from -1 to 1.
    outputs: ({ id }) => [{ ...scaled(portFeed(id, 'ticks'), 2), offset: -1, steps: [id, 'out'] }],
    build: (site) => site.add('clock', { tempo: site.number('value', 120) }, learned(site, 'tempo')),
  },
  ClockDiv: coded(programs.CLOCK_DIVIDER, { clock: 0 }, (site) => ({
    factor: constant(site.number('factor', 2)),
  })),
  ClockOut: {
    inputs: [0],
    outputs: () => [],
    build: (site, clock) => site.toGate([site.add('midi-out').id, 'ticks'], clock),
  },
  MonoSeq: monoSequencer,
  GateSeq: gateSequencer,
  MidiIn: {
    outputs: ({ id }) => [portFeed(`${id}-hertz`), portFeed(id, 'gate', true)],
    build(site) {
      const { id } = site.add('keyboard', {
        voices: 1,
        channel: String(clamp(Math.round(site.number('chanNo', 0)), 0, 16) || 'any'),
      });
      const place = { id: `${id}-hertz`, label: 'Frequency', at: site.placeAt(0, 380) };
      site.addCode(
        programs.KEY_FREQUENCY,
        { pitch: portFeed(id, 'pitch'), gate: portFeed(id, 'gate') },
        place,
      );
    },
  },

  AudioOut: {
    inputs: [0, 0],
    outputs: () => [],
    build(site, l, r) {
      const isMono = JSON.stringify(l) === JSON.stringify(r);
      const { id } = site.add('output', { level: OUTPUT_LEVEL }, { at: site.placeAt(isMono ? 0 : 300) });
      site.toInput(
        [id],
        isMono
          ? l
          : portFeed(site.addCode(programs.STEREO, { l, r }, { id: `${id}-stereo`, label: 'Stereo' }).id),
      );
    },
  },
  Scope: {
    inputs: [0],
    outputs: () => [],
    build(site, signal) {
      const { low, high } = rangeOf(site);
      const range = clamp(Math.max(Math.abs(low.offset), Math.abs(high.offset)), 0.01, 20_000);
      site.toInput([site.add('scope', { time: SCOPE_SECONDS, range }).id], signal);
    },
  },
  Notes: { outputs: () => [], build: (site) => site.add('note', { text: textOf(site.node.params.text) }) },
};
