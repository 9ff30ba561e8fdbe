import fc from 'fast-check';
import { SVGPathData } from 'svg-pathdata';
import { expect, test } from 'vitest';
import { scaling } from '../../../graph/svg/matrix.ts';
import { formatPath, parsePath, pathBox, transformPath } from '../../../graph/svg/shapes/path-data.ts';
import {
  moveEndPoint,
  optimizePath,
  removeEndPoint,
  splitSegment,
} from '../../../graph/svg/shapes/path-edit.ts';

const read = (d: string) => parsePath(d) ?? expect.unreachable(`${d} is not path data`);

/** Every point and arc of a path, by the parser's own normalising and none of ours. */
const meaning = (d: string) =>
  new SVGPathData(d).toAbs().normalizeST().normalizeHVZ(false, true, true, false).round(1e4).encode();

const number = fc.oneof(
  fc.constantFrom(0, 10, 0.5, -0.25),
  fc.integer({ min: -99999, max: 99999 }).map((value) => value / 100),
);
const radius = fc.integer({ min: 1, max: 500 });
const flag = fc.constantFrom(0, 1);
const numbers = (count: number) => fc.array(number, { minLength: count, maxLength: count });
const command = fc.oneof(
  ...Object.entries({ M: 2, L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2, Z: 0 }).map(([letter, count]) =>
    fc.tuple(fc.constant(letter), numbers(count)),
  ),
  fc.tuple(fc.constant('A'), fc.tuple(radius, radius, number, flag, flag, number, number)),
);
const path = fc
  .array(fc.tuple(command, fc.boolean()), { maxLength: 12 })
  .map(
    (all) =>
      `M5 5${all.map(([[letter, values], relative]) => (relative ? letter.toLowerCase() : letter) + values.join(' ')).join('')}`,
  );

test.each([
  ['M1.5.5 1e-3-2', 'M 1.5 0.5 L 0.001 -2'],
  ['m1 1 2 2 2 2z m1 1h2 3', 'm 1 1 l 2 2 l 2 2 z m 1 1 h 2 h 3'],
  ['M0 0a5 5 0 1110 0 5 5 0 00.5.5', 'M 0 0 a 5 5 0 1 1 10 0 a 5 5 0 0 0 0.5 0.5'],
])('reads %s', (d, spelled) => expect(formatPath(read(d))).toBe(spelled));

test.each(['L1 1', 'M1 1L2', 'M1 1 X'])('leaves %s alone, which has an error', (d) => {
  expect(parsePath(d)).toBeUndefined();
  expect(optimizePath(d)).toBe(d);
});

test('writing and optimizing keep every point', () => {
  fc.assert(
    fc.property(path, (d) => {
      expect(meaning(formatPath(read(d)))).toBe(meaning(d));
      expect(meaning(optimizePath(d))).toBe(meaning(d));
      expect(optimizePath(d).length).toBeLessThanOrEqual(d.length);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('optimizing finds the shorthands', () => {
  expect(
    optimizePath('M 100 100 L 100.5 100 L 100.5 100.5 C 101 101 102 101 103 100 C 104 99 105 99 106 100 Z'),
  ).toBe('M100 100h.5v.5c.5.5 1.5.5 2.5-.5s2-1 3 0Z');
});

test('moving the start of a subpath leaves the relative points after its Z', () => {
  expect(meaning(formatPath(moveEndPoint(read('m0 0h10v10zl5 20'), 0, { x: 1, y: 2 })))).toBe(
    'M1 2L10 0L10 10zL5 20',
  );
});

test('the two ends of a closed curve move together', () => {
  expect(formatPath(moveEndPoint(read('M0 0Q5 5 9 0Q5 -5 0 0Z'), 2, { x: 1, y: 1 }))).toBe(
    'M 1 1 Q 5 5 9 0 Q 5 -5 1 1 Z',
  );
});

test('removing the first point starts the path at the second', () => {
  expect(meaning(formatPath(removeEndPoint(read('m0 0l10 0 0 10-10 0z'), 0)))).toBe('M10 0L10 10L0 10z');
});

test('a curve splits at its middle', () => {
  const [start, curve] = read('M0 0C0 80 80 80 80 0');
  expect(formatPath([start, ...splitSegment(curve, start.to)])).toBe(
    'M 0 0 C 0 40 20 60 40 60 C 60 60 80 40 80 0',
  );
});

test('a tilted arc is stretched and mirrored with its box', () => {
  const d = 'M0 0A60 30 30 1 1 40 10';
  const before = pathBox(d);
  const after = pathBox(formatPath(transformPath(read(d), scaling(-2, 3))));
  expect(after?.x).toBeCloseTo(-2 * (before.x + before.width), 3);
  expect(after?.y).toBeCloseTo(3 * before.y, 3);
  expect(after?.width).toBeCloseTo(2 * before.width, 3);
  expect(after?.height).toBeCloseTo(3 * before.height, 3);
});
