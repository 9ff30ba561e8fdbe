import { expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { record } from '../../../audio/testing/record.ts';

const many = (count, node, source = 'vco') => {
  const ids = Array.from({ length: count }, (_, index) => `n${index}`);
  return {
    nodes: { source, ...Object.fromEntries(ids.map((id) => [id, node])) },
    cables: ids.flatMap((id) => [`source > ${id}`, `${id} > out * 0.001`]),
  };
};
const WIDE = ['voices', { count: 128 }];

test.each([
  [2000, 'gain', WIDE, /30,000 Web Audio nodes.* "n0", "n1", "n2", 1,997 more \(gain, 128 voices\)/],
  [1000, 'reverb', 'vco', /over the limit of .* 997 more \(reverb\)/],
  [4001, 'add', 'vco', /4,000 cables into one node. The node is "out"/],
  [300, 'delay-line', WIDE, /1 GB of memory.*\(delay-line, 128 voices\)/],
])('%i nodes of the type %s are refused, and named', async (count, type, source, message) => {
  await expect(record(many(count, type, source), { seconds: 0.01 })).rejects.toThrow(message);
});

test('a patch is refused after a few of its recipes have run, and not all', async () => {
  let runs = 0;
  const dear = defineNode({
    type: 'dear',
    family: 'effect',
    help: 'For tests.',
    inputs: { in: 'audio' },
    outputs: { out: 'audio' },
    modular(inputs, dsp) {
      runs++;
      return { out: dsp.sum(Array.from({ length: 1000 }, (_, index) => inputs.in.max(index))) };
    },
  });
  await expect(record(many(1000, 'dear'), { types: [dear] })).rejects.toThrow('750,000 operations');
  expect(runs).toBeLessThan(10);
});

test('a hundred reverbs play', async () => {
  expect((await record(many(100, 'reverb'), { seconds: 0.05 })).peak).toBeGreaterThan(0.01);
});
