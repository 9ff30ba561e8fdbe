import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { createEngine } from '../../audio/create-engine.ts';
import { Health } from '../../audio/dsp/worklet/health.ts';
import { Machine } from '../../audio/dsp/worklet/machine.ts';
import { builtInNodes } from '../../audio/nodes/index.ts';
import { readPatch } from '../../graph/read-patch.ts';
import { parseSvg } from '../../graph/svg/index.ts';

const QUANTA = 2000;

/** What the worklet would be sent for a patch of modular nodes. */
async function lettersFor(text) {
  const node = () => ({ port: {}, connect() {} });
  const context = { sampleRate: 48_000, createGain: node, audioWorklet: { addModule() {} } };
  const letters = [];
  const createWorkletNode = (_context, _name, { processorOptions }) => {
    letters.push(...(processorOptions.letters ?? []));
    return node();
  };
  await createEngine({
    context,
    patch: readPatch(parseSvg(text), builtInNodes),
    host: { createWorkletNode },
  }).settled();
  return letters;
}

test('a quantum allocates nothing', async () => {
  const machine = new Machine(48_000, () => {});
  for (const letter of await lettersFor(readFileSync('public/patches/acid-line.svg', 'utf8')))
    machine.receive(letter);
  const [inputs, outputs] = [[[]], [[new Float32Array(128), new Float32Array(128)]]];
  const bytesPerQuantum = () => {
    const before = process.memoryUsage().heapUsed;
    for (let n = 0; n < QUANTA; n++) machine.process(0, inputs, outputs);
    return Math.abs(process.memoryUsage().heapUsed - before) / QUANTA;
  };
  // The least that can be allocated is 12 bytes. Until it is optimised, even a loop's iterator is.
  await expect.poll(bytesPerQuantum, { timeout: 30_000, interval: 1 }).toBeLessThan(2);
  expect(outputs[0][0].some((sample) => sample !== 0)).toBe(true);
});

test('load is the share of time at work, and a drop-out is time lost for good', () => {
  let [report, now, due] = [undefined, 1e6, 1e6];
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => Math.floor(now));
  const health = new Health(48_000, (latest) => (report = latest));
  /** A sound card asks for eight quanta at a time. */
  const play = (seconds, load) => {
    for (let quantum = 0; quantum < seconds * 375; quantum++) {
      if (quantum % 8 === 0) now = Math.max(now, due);
      health.begin();
      now += (load * 128) / 48;
      due += 128 / 48;
      health.end();
    }
    return report;
  };

  expect(play(2, 0.3)).toMatchObject({ load: expect.closeTo(0.3, 1), dropouts: 0 });
  now += 30;
  expect(play(2, 0.8), 'late, but caught up').toMatchObject({ load: expect.closeTo(0.8, 1), dropouts: 0 });
  due += 40;
  expect(play(2, 0.3).dropouts).toBe(1);
  due += 5000;
  expect(play(2, 0.3).dropouts, 'suspended').toBe(1);
  expect(play(2, 1.5).dropouts).toBeGreaterThan(3);
  clock.mockRestore();
});
