import fc from 'fast-check';
import { record } from '../../../audio/testing/record.ts';
import { type Graph, interpret, TYPES } from './interpreter.ts';

const VOLUME = 1 / 256;
const sixteenths = (most) => fc.integer({ min: -most, max: most }).map((n) => n / 16);

export const LIVELY_KINDS = [
  'source',
  'source',
  'product',
  'knob',
  'lag',
  'bend',
  'line',
  'cascade',
  'sum',
  'spread',
];
export const QUIET_KINDS = ['burst', 'burst', 'sway', 'sway', 'gate', 'gate', ...LIVELY_KINDS.slice(1)];

export function randomGraphs(size, counts, kinds, { loops = true } = {}) {
  const index = fc.nat(size - 1);
  const node = fc.record({
    kind: fc.constantFrom(...kinds),
    k: sixteenths(16),
    count: fc.constantFrom(...counts),
  });
  // Small amounts keep loops from magnifying the last digit, in which the two may differ.
  const cable = fc.record({
    from: index,
    to: index,
    port: fc.constantFrom('in', 'in', 'k'),
    amount: sixteenths(6),
  });
  const parts = fc.record({
    nodes: fc.array(node, { minLength: size, maxLength: size }),
    cables: fc.array(cable, { minLength: size, maxLength: 2 * size, size: 'max' }),
    heard: fc.uniqueArray(index, { minLength: 2, maxLength: 6 }),
  });
  return parts.map(({ nodes, cables, heard }) => ({
    nodes,
    heard,
    cables: cables
      .map((each) => (loops || each.from < each.to ? each : { ...each, from: each.to, to: each.from }))
      .filter(({ from, to }) => loops || from !== to)
      .map((each) =>
        each.port === 'k' && nodes[each.to].kind === 'gate' ? { ...each, port: 'level' } : each,
      ),
  }));
}

/** The most by which any sample of the compiled graph differs from the interpreter's. */
export async function differenceFromInterpreter(graph: Graph & { heard: number[] }, frames: number) {
  const nodes = graph.nodes.map(({ kind, k, count }, n) => [
    `n${n}`,
    [`test-${kind}`, kind === 'source' || kind === 'burst' ? { k, count } : { k }],
  ]);
  const cables = [
    ...graph.cables.map(({ from, to, port, amount }) => `n${from} > n${to}.${port} * ${amount}`),
    ...graph.heard.map((n) => `n${n} > out * ${VOLUME}`),
  ];
  const take = await record(
    { nodes: Object.fromEntries(nodes), cables },
    { types: TYPES, seconds: frames / 48_000 },
  );
  const expected = interpret(graph, graph.heard, frames);
  return Math.max(
    ...[take, take.right].flatMap(({ samples }, side) =>
      expected[side].map((value, i) => Math.abs(value - samples[i] / VOLUME)),
    ),
  );
}
