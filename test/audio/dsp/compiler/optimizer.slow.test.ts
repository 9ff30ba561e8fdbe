// The optimizer only makes a program quicker: with it and without, a patch gives the same samples.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Compiler } from '../../../../audio/dsp/compiler/compile.ts';
import { builtInNodes } from '../../../../audio/nodes/index.ts';
import { record } from '../../../../audio/testing/record.ts';

/** The plain take, and how far from it the optimized one gets. */
async function compared(patch, seconds) {
  const optimized = await record(patch, { seconds });
  const load = vi.spyOn(Compiler.prototype, 'load').mockResolvedValue();
  const plain = await record(patch, { seconds }).finally(() => load.mockRestore());
  return { plain, distance: Math.max(plain.distanceTo(optimized), plain.right.distanceTo(optimized.right)) };
}

const DRIVERS = {
  audio: 'vco',
  control: ['lfo', { frequency: 3 }],
  pitch: ['lfo', { wave: 'random', frequency: 5 }],
  gate: ['lfo', { wave: 'square', frequency: 7 }],
};
const types = builtInNodes.filter(
  ({ engine, outputs, role }) => engine === 'modular' && Object.keys(outputs).length > 0 && !role,
);

test.each(types.map((type) => [type.type, type]))('%s', async (_, { type, inputs, outputs }) => {
  for (const count of [1, 5]) {
    const cables = [
      ...Object.keys(DRIVERS).map((id) => `voices > ${id}.frequency`),
      ...Object.entries(inputs).map(([port, signal]) => `${signal} > node.${port}`),
      ...Object.keys(outputs).map((port) => `node.${port} > out * 0.01`),
    ];
    const nodes = { ...DRIVERS, voices: ['voices', { count }], node: type };
    expect((await compared({ nodes, cables }, 0.5)).distance, `${count} voices`).toBe(0);
  }
});

/** These wait for a player or a microphone, or have only a sample to play, which `record` does not load. */
const SILENT = ['polysynth.svg', 'theremin.svg', 'voice-effects.svg', 'harbour-six.svg', 'kalimba.svg'];
const examples = readdirSync('public/patches').filter(
  (name) => name.endsWith('.svg') && !SILENT.includes(name),
);

test.each(examples)('the example %s', async (name) => {
  const { plain, distance } = await compared(readFileSync(`public/patches/${name}`, 'utf8'), 6);
  expect(plain.peak).toBeGreaterThan(0.001);
  expect(distance).toBe(0);
});
