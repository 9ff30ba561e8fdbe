import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { record } from '../../../audio/testing/index.ts';
import { differenceFromInterpreter, LIVELY_KINDS, randomGraphs } from './random-graphs.ts';

const graphs = (size, counts) => randomGraphs(size, counts, LIVELY_KINDS);

/** Copies of a graph with other knobs, which the compiler packs into the lanes of one kernel. */
const repeated = (graph, times) => {
  const all = (list, copy) =>
    Array.from({ length: times }, (_, n) => list.map((item) => copy(item, n, n * graph.nodes.length))).flat();
  return {
    nodes: all(graph.nodes, (node, n) => ({ ...node, k: node.k - n / 32 })),
    cables: all(graph.cables, (cable, _, first) => ({
      ...cable,
      from: first + cable.from,
      to: first + cable.to,
    })),
    heard: all(graph.heard, (index, _, first) => first + index),
  };
};

// Together these are also more renders than a page has room for WebAssembly memories, unless each is freed.
test.each([
  ['of 4 nodes', graphs(4, [1, 2, 3, 5, 9, 31]), 80],
  ['of 10 nodes', graphs(10, [1, 1, 4, 7, 13]), 35],
  ['of 60 nodes', graphs(60, [1, 1, 1, 3]), 4],
  [
    'in copies',
    fc.tuple(graphs(4, [1]), fc.integer({ min: 2, max: 19 })).map((pair) => repeated(...pair)),
    25,
  ],
])(
  'random graphs %s, with loops and odd voice counts, sound as the interpreter has them',
  async (_, arbitrary, numRuns) => {
    const property = fc.asyncProperty(arbitrary, async (graph) => {
      expect(await differenceFromInterpreter(graph, 400)).toBeLessThan(1e-4);
    });
    await fc.assert(property, { seed: numRuns, numRuns });
  },
);

test('packed chains keep their own noise, delays and alarms', async () => {
  const chains = (...numbers) => ({
    nodes: Object.fromEntries(
      numbers.flatMap((n) => [
        [`hiss${n}`, 'noise'],
        [`offset${n}`, ['add', { b: n === 5 ? 0 : 2 }]],
        [`root${n}`, ['expression', { formula: 'sqrt(a)' }]],
        [`line${n}`, ['delay-line', { time: 0.00013 * n }]],
      ]),
    ),
    cables: numbers.flatMap((n) => [
      `hiss${n} > offset${n}`,
      `offset${n} > root${n}`,
      `root${n} > line${n}`,
      `line${n} > out * 0.0625`,
    ]),
  });
  const numbers = [0, 1, 2, 3, 4, 5, 6];
  const together = await record(chains(...numbers), { seconds: 0.1 });
  const rest = together.samples.slice();
  for (const n of numbers) {
    for (const [i, sample] of (await record(chains(n), { seconds: 0.1 })).samples.entries())
      rest[i] -= sample;
  }
  expect(together.mean).toBeGreaterThan(0.5);
  expect(Math.max(...rest.map(Math.abs))).toBeLessThan(1e-6);
  expect([...together.statuses.keys()]).toEqual(['root5']);
});

test('a chain, a loop and a sum of 3,000 nodes each compile', async () => {
  const ids = Array.from({ length: 3000 }, (_, n) => `n${n}`);
  const nodes = {
    ...Object.fromEntries(ids.map((id) => [id, ['add', { b: 2 ** -14 }]])),
    hit: ['expression', { formula: 't == 0' }],
  };
  const chain = ids.slice(1).map((id, n) => `n${n} > ${id}`);
  const play = async (...cables) => (await record({ nodes, cables }, { seconds: 0.005 })).samples;
  const all = 3000 * 2 ** -14;
  expect((await play(...chain, 'n2999 > out'))[9]).toBe(all);
  expect((await play(...chain, 'n2999 > n0 * 0.5', 'n2999 > out'))[2]).toBe(1.75 * all);
  expect((await play(...ids.flatMap((id) => [`hit > ${id} * 0`, `${id} > out`])))[9]).toBe(all);
});

const recipe = (modular, more = {}) =>
  defineNode({
    type: 'recipe',
    family: 'source',
    help: 'For tests.',
    outputs: { out: 'audio' },
    modular,
    ...more,
  });
const play = (type, options = {}) =>
  record(
    { nodes: { a: 'recipe', dc: 'constant' }, cables: ['a > out', 'dc > out * 0.25'] },
    { types: [type], seconds: 0.01, ...options },
  );

test.each([
  [/no value for its output "out"/, () => ({})],
  [/use \.add\(\)/, (_, dsp) => ({ out: dsp.noise() * 2 })],
  [/needs channels: 2/, () => ({ out: [0, 1] })],
  [/over 512 MB/, (_, dsp) => ({ out: dsp.delayLine(1e9).read(1) })],
  [/Expected a number or a value/, (_, dsp) => ({ out: dsp.noise().add(undefined) })],
])('a wrong recipe is silent and says %s', async (problem, modular) => {
  const take = await play(recipe(modular));
  expect([take.mean, take.statuses.get('a')]).toEqual([
    0.25,
    { kind: 'error', text: expect.stringMatching(problem) },
  ]);
});

test('a node that runs away is reset, and starts over', async () => {
  const take = await play(
    recipe((_, dsp) => {
      const level = dsp.state(2 ** -4);
      return { out: level.set(level.mul(4)) };
    }),
  );
  expect([0, 100, 128].map((frame) => take.samples[frame])).toEqual([0.5, 0.25, 0.5]);
  expect([...take.statuses.keys()]).toEqual(['a']);
});

test('a store is read and written in the order of the calls, and a table clamps its index', async () => {
  const take = await play(
    recipe((_, dsp) => {
      const [memory, count] = [dsp.store(2), dsp.state()];
      const before = memory.at(1);
      memory.write(1, dsp.table(Float32Array.of(0.125, 0.25, 0.75)).at(count));
      count.set(count.add(1));
      return { out: memory.at(7).sub(before) };
    }),
  );
  expect([...take.samples.slice(0, 4)]).toEqual([0.375, 0.375, 0.75, 0.25]);
});

test("a controller's values arrive in their exact frames with none skipped, and its events come back", async () => {
  const events = [];
  const type = recipe(
    (_, dsp) => {
      dsp.emit('rise', dsp.rising(dsp.live('gate')), dsp.live('gate'));
      return { out: dsp.live('gate').mul(0.5) };
    },
    {
      controller: ({ set }) => ({
        receive: ({ value }) => set('gate', value, { hold: value * 0.0001 }),
        event: ({ time, values }) => events.push([Math.round(time * 48_000), ...values]),
      }),
    },
  );
  const at = (frame, value) => ({ time: frame / 48_000, message: { type: 'set', name: 'gate', value } });
  const take = await play(type, {
    seconds: 1,
    messages: [at(3, 1), at(3, 0), at(126, 1), at(200, 0), at(200, 1)],
  });
  const changes = [...take.samples.keys()].filter((i) => i > 0 && take.samples[i] !== take.samples[i - 1]);
  expect(changes).toEqual([3, 8, 126, 200, 201]);
  expect(events).toEqual([
    [3, 1],
    [126, 1],
    [201, 1],
  ]);
});
