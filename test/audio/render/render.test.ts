import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { nodeHost } from '../../../audio/hosts/node.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { renderOffline } from '../../../audio/render/render.ts';
import { record } from '../../../audio/testing/index.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/index.ts';
import { testRouting } from '../binding/routing.ts';

const voices = readFileSync('test/fixtures/patches/voices-128.svg', 'utf8');
const render = (options) =>
  renderOffline(readPatch(parseSvg(voices), builtInNodes), { host: nodeHost, ...options });

describe('in Node', testRouting);

test('128 voices each sound at their own pitch', async () => {
  const take = (await record(voices, { seconds: 2 })).slice(0.1);
  // Below 110 Hz there are only fundamentals, which the filter leaves as they are: 2/π of 0.01.
  for (const hertz of [55, 62, 83, 104]) expect(take.amplitudeAt(hertz) / (0.02 / Math.PI)).toBeCloseTo(1, 1);
  expect(take.amplitudeAt(55 + 7 * 127)).toBeGreaterThan(0.001);
});

test('a render reports its progress, and can be cancelled part of the way', async () => {
  const stop = new AbortController();
  const onProgress = (done) => done > 0 && done < 1 && stop.abort(new Error('enough'));
  await expect(render({ seconds: 60, signal: stop.signal, onProgress })).rejects.toThrow('enough');
});

test.each([0, -1, Number.NaN, 1e9])('a render of %d seconds is refused', async (seconds) => {
  await expect(render({ seconds })).rejects.toThrow(/Cannot render/);
});
