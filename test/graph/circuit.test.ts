import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildCircuit } from '../../graph/circuit.ts';
import { layOut } from '../../graph/layout/lay-out.ts';
import { loopClosers } from '../../graph/loops.ts';
import { containsPoint, overlaps } from '../../graph/svg/geometry.ts';
import { cableCurve, curvePoints } from '../../src/face/cable.ts';
import { cable, node, patchOf } from './small-patch.ts';

const circuitOf = (types, cables) =>
  buildCircuit(
    patchOf(
      Object.entries(types).map(([id, type]) => node(id, type)),
      cables.map(cable),
    ),
  );

const edges = fc.array(fc.record({ from: fc.nat(8), to: fc.nat(8) }), { maxLength: 24 });

function reaches(links, start, goal) {
  const seen = new Set([start]);
  for (const vertex of seen) for (const { from, to } of links) if (from === vertex) seen.add(to);
  return seen.has(goal);
}

test('an edge closes a loop just when earlier edges lead from its end back to its start', () => {
  const property = fc.property(edges, (all) => {
    const closers = loopClosers(all);
    expect(all.map((edge) => closers.has(edge))).toEqual(
      all.map(({ from, to }, at) => reaches(all.slice(0, at), to, from)),
    );
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test('a ring of 20,000 has one closer', () => {
  const ring = Array.from({ length: 20_000 }, (_, from) => ({ from, to: (from + 1) % 20_000 }));
  expect([...loopClosers(ring)]).toEqual([ring.at(-1)]);
});

test.each([
  ['modular', { a: 'mod', b: 'mod' }, ['b>a', 'a>b'], [undefined, 'sample']],
  ['mixed', { a: 'mod', b: 'web' }, ['a>b', 'b>a'], [undefined, 'quantum']],
  ['through a delay', { a: 'web', b: 'echo' }, ['a>b', 'b>a'], [undefined, undefined]],
  ["into a delay's knob", { a: 'web', b: 'echo' }, ['a>b.level', 'b>a'], [undefined, 'quantum']],
  ['through a delay line', { a: 'mod', b: 'line' }, ['a>b', 'b>a'], [undefined, undefined]],
  ['mixed, through a delay line', { a: 'web', b: 'line' }, ['b>a', 'a>b'], [undefined, 'quantum']],
  [
    'modular inside mixed',
    { a: 'mod', b: 'mod', c: 'web' },
    ['b>c', 'c>a', 'a>b', 'b>a'],
    [undefined, 'quantum', undefined, 'sample'],
  ],
])('a loop that is %s', (_, types, cables, delays) => {
  expect([...circuitOf(types, cables).cables.values()].map(({ delay }) => delay)).toEqual(delays);
});

test('voices spread downstream and around loops, until a node mixes them', () => {
  const { nodes } = circuitOf({ after: 'web', sum: 'mix', b: 'web', a: 'mod', one: 'tone', v: 'poly' }, [
    'b>a',
    'a>b',
    'v>a.level',
    'one>a',
    'b>sum',
    'sum>after',
  ]);
  expect(Object.fromEntries([...nodes].map(([id, { voices }]) => [id, voices]))).toEqual({
    after: 1,
    sum: 1,
    b: 4,
    a: 4,
    one: 1,
    v: 4,
  });
});

test('a layout has no overlap, and runs left to right but for loops', () => {
  const size = fc.record({
    width: fc.integer({ min: 50, max: 400 }),
    height: fc.integer({ min: 30, max: 300 }),
  });
  const property = fc.property(fc.array(size, { minLength: 9, maxLength: 12 }), edges, (blocks, links) => {
    const ties = links.map(({ from, to }) => ({ from: blocks[from], to: blocks[to], fromY: 10, toY: 20 }));
    const places = layOut(blocks, ties, { thorough: true });
    const boxes = blocks.map((block) => ({ ...block, ...places.get(block) }));
    for (const box of boxes) expect(boxes.filter((other) => overlaps(box, other))).toEqual([box]);
    const backwards = ties.filter(({ from, to }) => places.get(from).x + from.width >= places.get(to).x);
    expect(backwards.filter((tie) => !loopClosers(ties).has(tie))).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('a cable that skips a block passes beside it', () => {
  const [first, middle, last] = [0, 1, 2].map(() => ({ width: 130, height: 120 }));
  const ties = [
    { from: first, to: middle, fromY: 40, toY: 40 },
    { from: middle, to: last, fromY: 40, toY: 40 },
    { from: first, to: last, fromY: 60, toY: 60 },
  ];
  const isHidden = (thorough) => {
    const places = layOut([first, middle, last], ties, { thorough });
    const [start, end] = [places.get(first), places.get(last)];
    const curve = cableCurve({ x: start.x + 130, y: start.y + 60 }, { x: end.x, y: end.y + 60 });
    return curvePoints(curve, 2).some((point) => containsPoint({ ...middle, ...places.get(middle) }, point));
  };
  expect([isHidden(false), isHidden(true)]).toEqual([true, false]);
});
