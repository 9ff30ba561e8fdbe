import {
  defaultValues,
  isChoiceParam,
  isNumberParam,
  isPortParam,
  isToggleParam,
  type ParamValue,
  type ParamValues,
} from '../../graph/node-spec.ts';
import { RESET } from '../binding/statuses.ts';
import { defineNode, type NodeType } from '../define-node.ts';
import { type RecordOptions, record } from './record.ts';
import type { Sketch } from './sketch.ts';
import type { Recording } from './take.ts';

/** One test, for any runner. It throws if the type fails it. */
export interface NodeCheck {
  readonly name: string;
  run(): Promise<void>;
}

export interface NodeSuiteOptions extends Pick<RecordOptions, 'services'> {
  /** What the type needs, beside its defaults, to make a sound: a file, for one. */
  readonly params?: ParamValues;
}

/** A signal of each kind, which differs from voice to voice. */
const stimulus = defineNode({
  type: 'suite-stimulus',
  family: 'source',
  help: 'Drives the node under test.',
  outputs: { audio: 'audio', control: 'control', pitch: 'pitch', gate: 'gate', wild: 'control' },
  params: { count: { default: 1, min: 1, max: 8, fixed: true } },
  voices: ({ count }) => count,
  modular(_, dsp) {
    const cycle = (hertz: number) => dsp.phasor(dsp.voice.mul(0.1).add(1).mul(hertz)).phase;
    return {
      audio: cycle(220).sub(0.5),
      // It starts above zero. A drum struck with no force would sleep, and wake with its oscillators at another phase.
      control: cycle(7).add(0.125).sinCycles().mul(0.5),
      pitch: cycle(5).mul(12).floor().sub(dsp.voice),
      gate: cycle(25).lt(0.5),
      wild: dsp.noise(),
    };
  },
});

const firstVoice = defineNode({
  type: 'suite-first-voice',
  family: 'mix',
  help: 'Passes on one voice.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  voices: () => 1,
  modular: (_, dsp) => ({ out: dsp.voiceAt('in', 0) }),
});

const SECONDS = 0.15;
/** Outputs are turned down by this, so that only what is beyond its reciprocal clips. */
const HEADROOM = 1e-6;

function assert(holds: boolean, problem: string): void {
  if (!holds) throw new Error(problem);
}

/** What every node type should do. */
export function nodeSuite(
  type: NodeType,
  { services, params: given = {} }: NodeSuiteOptions = {},
): NodeCheck[] {
  const inputs = Object.entries(type.inputs);
  const driven = (id: string): string[] => inputs.map(([port, signal]) => `drive.${signal} > ${id}.${port}`);
  const heard = (id: string): string[] =>
    Object.keys(type.outputs).map((port) => `${id}.${port} > first * ${HEADROOM}`);

  const play = async (
    copies: Record<string, ParamValues>,
    cables: string[],
    count = 1,
    sampleRate = 48_000,
  ): Promise<Recording> => {
    const nodes: Record<string, Sketch['nodes'][string]> = {
      drive: [stimulus.type, { count }],
      first: firstVoice.type,
    };
    for (const [id, params] of Object.entries(copies)) nodes[id] = [type.type, { ...given, ...params }];
    const all = [...cables, ...Object.keys(copies).flatMap(heard), 'first > out'];
    const types = [type, stimulus, firstVoice];
    const take = await record({ nodes, cables: all }, { types, services, sampleRate, seconds: SECONDS });
    for (const [id, status] of take.statuses)
      assert(status.kind !== 'error' && status !== RESET, `${id}: ${status.text}`);
    assert(Object.keys(type.outputs).length === 0 || take.peak < 1, 'Its output runs away.');
    return take;
  };

  const hasSound = type.engine !== 'none' && !type.role;
  const checks: (NodeCheck | false)[] = [
    {
      name: 'has a sentence of help',
      run: async () => assert(/^\S.*\.$/s.test(type.help), 'Its help does not end with a full stop.'),
    },
    type.panel !== undefined && {
      name: 'draws its panel at every setting',
      run: async () => checkPanel(type, given),
    },
    hasSound && {
      name: 'plays with no cables in, and is silent then if it is a filter or an effect',
      async run() {
        const { peak } = await play({ node: {} }, []);
        const isQuiet = peak < 1e-6 * HEADROOM || (type.family !== 'filter' && type.family !== 'effect');
        assert(isQuiet, `It gives ${peak / HEADROOM} for silence.`);
      },
    },
    hasSound && {
      name: 'stays finite at the ends of each parameter, at 22,050 and 96,000 Hz',
      async run() {
        const copies = Object.fromEntries(
          extremes(type).map((params, index) => [nameOf(params, index), params]),
        );
        for (const rate of [22_050, 96_000]) await play(copies, Object.keys(copies).flatMap(driven), 1, rate);
      },
    },
    type.engine === 'modular' && {
      name: 'stays finite with noise on each parameter, far beyond its range',
      async run() {
        const shaken = Object.entries(type.params).flatMap(([name, param]) =>
          isPortParam(param) ? [{ id: `noisy-${name}`, name, amount: 2 * (param.max - param.min) }] : [],
        );
        const cables = shaken.flatMap(({ id, name, amount }) => [
          ...driven(id),
          `drive.wild > ${id}.${name} * ${amount}`,
        ]);
        await play(Object.fromEntries(shaken.map(({ id }) => [id, {}])), cables);
      },
    },
    hasSound && {
      name: 'sounds the same twice, and in the first of five voices as alone',
      async run() {
        const keepsVoicesApart = !type.mixes && !type.voices;
        const alone = await play({ node: {} }, driven('node'));
        const again = await play({ node: {} }, driven('node'), keepsVoicesApart ? 5 : 1);
        const distance = Math.max(alone.distanceTo(again), alone.right.distanceTo(again.right));
        assert(distance <= 1e-4 * alone.peak, `The two differ by ${distance / HEADROOM}.`);
      },
    },
  ];
  return checks.filter((check) => check !== false);
}

const nameOf = (params: ParamValues, index: number): string =>
  `${Object.keys(params).join('-') || 'defaults'}-${index}`;

/** The defaults, each parameter at each of its ends, and all numbers at their least and at their most. */
function extremes({ params }: NodeType): ParamValues[] {
  const entries = Object.entries(params);
  const each = entries.flatMap(([name, param]) => {
    const values: readonly ParamValue[] = isNumberParam(param)
      ? [param.min, param.max]
      : isChoiceParam(param)
        ? param.options
        : isToggleParam(param)
          ? [!param.default]
          : [];
    return values.map((value) => ({ [name]: value }));
  });
  const all = (end: 'min' | 'max'): ParamValues =>
    Object.fromEntries(entries.flatMap(([name, param]) => (isPortParam(param) ? [[name, param[end]]] : [])));
  return [{}, ...each, all('min'), all('max')];
}

function checkPanel(type: NodeType, given: ParamValues): void {
  const { panel } = type;
  for (const setting of extremes(type)) {
    const params = { ...defaultValues(type), ...given, ...setting };
    const height = typeof panel?.height === 'function' ? panel.height(params) : (panel?.height ?? 0);
    const view = { width: panel?.width ?? 120, height, params };
    const display = { sampleRate: 48_000, values: {}, traces: {} };
    const drawn = [
      height,
      panel?.draw(view),
      panel?.animate?.({ ...view, display }),
      panel?.controls?.(view),
    ];
    const text = JSON.stringify(drawn, (_, value) => (typeof value === 'number' ? String(value) : value));
    assert(!/NaN|Infinity|undefined/.test(text), `Its panel has a bad number at ${JSON.stringify(setting)}.`);
  }
}
