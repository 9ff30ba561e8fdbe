import { describe, expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { panelFaults } from '../../../graph/artwork/panel.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { overlaps } from '../../../graph/svg/geometry.ts';
import { transformWithin } from '../../../graph/svg/matrix.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { redraw } from '../../../scripts/redraw-patch.ts';
import { faceOf } from '../../../src/face/measure.ts';
import { EXAMPLES } from './example-files.ts';

const read = (text: string) => readPatch(parseSvg(text), builtInNodes);

test('the examples run from a few nodes to a whole track', () => {
  const sizes = EXAMPLES.map(({ text }) => read(text).nodes.size);
  expect(sizes.length).toBeGreaterThanOrEqual(12);
  expect(Math.min(...sizes)).toBeLessThan(10);
  expect(Math.max(...sizes)).toBeGreaterThanOrEqual(150);
});

describe.each(EXAMPLES)('$name', ({ text }) => {
  test('has no fault, and has a title, a description and a note', () => {
    const patch = read(text);
    expect([...patch.faults, ...panelFaults(patch)].map(({ message }) => message)).toEqual([]);
    expect(text).toMatch(/<title>.+<\/title>\s*<desc>.+\.<\/desc>.*data-nodetype="note"/s);
  });

  test('has no node that lies on another', () => {
    const patch = read(text);
    const faces = [...patch.nodes.values()].map((node) => {
      const { e: x, f: y } = transformWithin(node.element, node.scope ?? patch.document.root);
      return { ...faceOf(node), x, y, node };
    });
    const clashes = faces.filter((a) =>
      faces.some((b) => a !== b && a.node.scope === b.node.scope && overlaps(a, b)),
    );
    expect(clashes.map(({ node }) => node.id)).toEqual([]);
  });

  test('is as `npm run redraw -- public/patches/*.svg` leaves it', async () => {
    expect((await redraw(text)) === text).toBe(true);
  });
});
