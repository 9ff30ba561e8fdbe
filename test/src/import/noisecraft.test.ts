import { expect, test } from 'vitest';
import { placeNode } from '../../../src/face/placement.ts';
import { COUNTERPARTS } from '../../../src/import/noisecraft/counterparts.ts';
import { imported } from './rig.ts';

/** An input is a number, which becomes a constant, or a node's key with an optional output, as `seq.1`. */
type Input = string | number | null;
const part = (type: string, ins: Input[] = [], params = {}, more = {}) => ({
  type,
  name: type,
  x: 0,
  y: 0,
  ins,
  params,
  ...more,
});

function projectOf(parts: Record<string, ReturnType<typeof part>>) {
  const nodes = {};
  for (const [key, node] of Object.entries(parts)) {
    const ins = node.ins.map((input, index) => {
      if (typeof input !== 'number') return input && [input.split('.')[0], Number(input.split('.')[1] ?? 0)];
      nodes[`${key}-${index}`] = part('Const', [], { value: input });
      return [`${key}-${index}`, 0];
    });
    nodes[key] = { ...node, ins };
  }
  return JSON.stringify({ title: 'Study', nodes });
}

async function play(
  parts: Parameters<typeof projectOf>[0],
  outputs: Input[],
  seconds: number,
  sampleRate?: number,
) {
  const { faults, warnings, hear } = await imported(projectOf({ ...parts, out: part('AudioOut', outputs) }));
  expect([faults, warnings]).toEqual([[], []]);
  return hear(seconds, sampleRate);
}

const LEVEL = 0.3;
const gridOf = (rows: number, steps: (number | undefined)[]) =>
  steps.map((on) => Array.from({ length: rows }, (_, row) => Number(row === on)));

test('every type opens with no fault, with its name and clear of the others', async () => {
  const parts = Object.entries(COUNTERPARTS).map(([type, { inputs = [] }]) => [
    type,
    part(
      type,
      inputs.map(() => 'Sine'),
      { minVal: 0 },
      { name: `My ${type}` },
    ),
  ]);
  const { faults, warnings, patch } = await imported(projectOf(Object.fromEntries(parts)));
  expect([faults, warnings]).toEqual([[], []]);
  const nodes = [...patch.nodes.values()];
  expect(nodes.map(({ label }) => label)).toEqual(
    expect.arrayContaining(parts.map(([type]) => `My ${type}`)),
  );
  const boxes = nodes.map((node) => placeNode(patch, node).box);
  const overlap = (a, b) =>
    a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(boxes.filter((box) => boxes.some((other) => overlap(box, other)))).toEqual([]);
});

test('arithmetic has its defaults, divides by 0 to 0, and keeps the sign of a remainder', async () => {
  const parts = {
    knob: part('Knob', [], { minVal: -10, maxVal: 10, value: -7 }),
    rest: part('Mod', ['knob', 3]),
    none: part('Div', [5, 0]),
    above: part('Greater', [2, 'knob']),
    same: part('Equal', [-7, 'knob']),
    half: part('Mul', [0.5, null]),
    a: part('Add', ['rest', 'none']),
    b: part('Sub', [0.25, 'above']),
    c: part('Mul', ['half', 'same']),
    d: part('Add', ['b', 'c']),
  };
  const { left, right } = await play(parts, ['a', 'd'], 0.01);
  expect([left.at(0.005), right.at(0.005)]).toEqual(
    [-1, -0.25].map((value) => expect.closeTo(value * LEVEL, 5)),
  );
});

test('unnamed sums and gains become cables, but not those with a name or in a loop', async () => {
  const parts = {
    knob: part('Knob', [], { minVal: 0, maxVal: 1, value: 0.5 }),
    other: part('Knob', [], { minVal: 0, maxVal: 1, value: 0.125 }),
    third: part('Div', ['knob', 4]),
    less: part('Sub', ['third', 'other']),
    more: part('Add', ['less', 'knob']),
    sum: part('Add', ['more', 0.25]),
    named: part('Mul', ['sum', 2], {}, { name: 'Twice' }),
    half: part('Mul', ['loop', 0.5]),
    loop: part('Add', ['half', 'knob']),
  };
  const { patch, hear } = await imported(projectOf({ ...parts, out: part('AudioOut', ['named', 'loop']) }));
  const arithmetic = [...patch.nodes.values()].filter(
    ({ spec }) => spec.type !== 'code' && spec.family === 'math',
  );
  expect(arithmetic.map(({ label }) => label)).toEqual(['Add', 'Twice', 'Mul', 'Add']);
  const { left, right } = await hear(0.01);
  expect([left.at(0.005), right.at(0.005)]).toEqual(
    [1.5, 1].map((value) => expect.closeTo(value * LEVEL, 5)),
  );
});

test('a sine that is heard becomes a VCO and its envelope a VCA, and one that bends it stays an LFO', async () => {
  const parts = {
    wobble: part('Sine', [0.001, null], { minVal: 100, maxVal: 500 }),
    tone: part('Sine', ['wobble', null]),
    shape: part('ADSR', [1, 0, 0, 0.5, 0]),
    amp: part('Mul', ['shape', 'tone']),
  };
  const { nodesOf, hear } = await imported(projectOf({ ...parts, out: part('AudioOut', ['amp', 'amp']) }));
  expect(['lfo', 'vco', 'vca'].map((type) => nodesOf(type).length)).toEqual([1, 1, 1]);
  const sound = (await hear(0.2)).left.slice(0.1);
  expect([sound.pitch(), sound.peak]).toEqual([expect.closeTo(300, 0), expect.closeTo(0.5 * LEVEL, 3)]);
});

test('a melody has its notes at their times, past 64 steps and through a clock divider', async () => {
  const steps = Array.from({ length: 66 }, (_, step) => ({ 0: 0, 1: 3, 65: 6 })[step]);
  const sequence = {
    scaleName: 'minor pentatonic',
    scaleRoot: 'A3',
    numOctaves: '2',
    curPattern: 1,
    patterns: [gridOf(11, [1]), gridOf(11, steps)],
  };
  const parts = {
    clock: part('Clock', [], { value: 1500 }),
    slower: part('ClockDiv', ['clock'], { factor: 2 }),
    seq: part('MonoSeq', ['slower', 0.01], {}, sequence),
    hertz: part('Div', ['seq', 1000]),
    gate: part('Mul', ['seq.1', 3]),
  };
  const { left, right } = await play(parts, ['hertz', 'gate'], 1.335);
  const starts = right.rises().map((frame) => frame / 48_000);
  expect(starts).toEqual([0, 1, 65, 66].map((step) => expect.closeTo(step * 0.02, 3)));
  expect(starts.map((time) => Math.round((1000 * left.at(time + 0.001)) / LEVEL))).toEqual([
    220, 330, 523, 220,
  ]);
});

test('the first output of a gate sequencer is its top row, and an envelope runs in straight lines', async () => {
  const parts = {
    clock: part('Clock', [], { value: 60 }),
    seq: part(
      'GateSeq',
      ['clock', 0.2],
      {},
      { numRows: 7, curPattern: 0, patterns: [gridOf(7, [6, 0, undefined])] },
    ),
    shape: part('ADSR', ['seq.0', 0.05, 0.1, 0.5, 0.1]),
  };
  const { left, right } = await play(parts, ['shape', 'seq.6'], 0.4);
  const levels = [0.025, 0.05, 0.1, 0.19, 0.25, 0.31].map((time) => left.at(time) / LEVEL);
  expect(levels).toEqual([0.5, 1, 0.75, 0.5, 0.25, 0].map((level) => expect.closeTo(level, 2)));
  expect([0.24, 0.26].map((time) => right.at(time))).toEqual([0, expect.closeTo(LEVEL, 5)]);
});

test('a filter and a slide sound the same at any sample rate', async () => {
  const parts = {
    sine: part('Sine', [1000, null]),
    filter: part('Filter', ['sine', 0.5, 0.2]),
    slide: part('Slide', [1, 2.205]),
  };
  const [usual, high] = [
    await play(parts, ['filter', 'slide'], 0.1, 44_100),
    await play(parts, ['filter', 'slide'], 0.1, 96_000),
  ];
  expect(high.left.slice(0.05).rms / usual.left.slice(0.05).rms).toBeCloseTo(1, 1);
  for (const { right } of [usual, high]) expect(right.at(0.05) / LEVEL).toBeCloseTo(1 - 1 / Math.E, 2);
});

test('a module becomes a subpatch', async () => {
  const inside = { 5: { ...part('Mul'), ins: [0, 1] } };
  const module = part(
    'Module',
    [0.5, null],
    {},
    { name: 'Twice', nodes: inside, outs: [['5', 0]], schema: { ins: [{ name: 'in0' }, { default: 2 }] } },
  );
  const { nodesOf, hear, faults } = await imported(
    projectOf({ module, out: part('AudioOut', ['module', 'module']) }),
  );
  expect([faults, nodesOf('subpatch')[0].label]).toEqual([[], 'Twice']);
  expect((await hear(0.01)).left.at(0.005)).toBeCloseTo(LEVEL, 5);
});

test('what cannot be carried over is named, and a file that is no patch is refused', async () => {
  const { faults, warnings } = await imported(
    projectOf({ odd: part('Theremin'), out: part('AudioOut', ['odd', 'nobody']) }),
  );
  expect([faults, warnings]).toEqual([
    [],
    [
      expect.stringMatching(/^Theremin: this type is not known/),
      expect.stringMatching(/^AudioOut: a cable is left out/),
    ],
  ]);
  await expect(imported('{"name": "package"}')).rejects.toThrow('not a NoiseCraft patch');
  await expect(imported('{"nodes": {"1": ')).rejects.toThrow('neither SVG nor a whole NoiseCraft patch');
});

test('a patch over a limit is refused by its name', async () => {
  const many = Object.fromEntries(Array.from({ length: 5001 }, (_, key) => [key, part('Noise')]));
  const nested = (depth: number) => (depth ? { inner: { ...part('Module'), nodes: nested(depth - 1) } } : {});
  await expect(imported(projectOf(many))).rejects.toThrow('limit of 5,000 nodes');
  await expect(imported(JSON.stringify({ nodes: nested(18) }))).rejects.toThrow('16 levels of modules');
  await expect(imported(`{"nodes": {}${' '.repeat(2 ** 24)}}`)).rejects.toThrow('limit of 16 MB');
});
