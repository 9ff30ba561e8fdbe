// Random graphs of quiet and slow signals, long enough for their parts to fall asleep and wake again.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { JobList } from '../../../audio/dsp/runner/jobs.ts';
import { record } from '../../../audio/testing/record.ts';
import { differenceFromInterpreter, QUIET_KINDS, randomGraphs } from './random-graphs.ts';

/** The jobs and the frames that kernels were asked for. A slow signal's kernel starts at its first knot, frame 1. */
async function workOf(play) {
  const work = { jobs: 0, slow: 0 };
  const { run } = JobList.prototype;
  const spy = vi.spyOn(JobList.prototype, 'run').mockImplementation(function (...args) {
    work.jobs += this.count;
    if (args[2] === 1) work.slow += this.count;
    run.apply(this, args);
  });
  await play().finally(() => spy.mockRestore());
  return work;
}

test('random graphs that sleep and glide sound as the interpreter has them, to -80 dB', async () => {
  const property = fc.asyncProperty(
    randomGraphs(7, [1, 1, 3, 6], QUIET_KINDS, { loops: false }),
    async (graph) => {
      expect(await differenceFromInterpreter(graph, 3000)).toBeLessThan(1e-4);
    },
  );
  const { slow } = await workOf(() =>
    fc.assert(property, { seed: 7, numRuns: Number(process.env.RUNS ?? 40) }),
  );
  expect(slow).toBeGreaterThan(100);
});

const synth = (voices) => ({
  nodes: {
    keys: ['keyboard', { voices }],
    tone: 'vco',
    filter: 'svf',
    shape: ['adsr', { attack: 0, release: 0.01 }],
    amp: ['vca', { gain: 0 }],
    echo: ['delay-line', { time: 0.01 }],
  },
  cables: [
    ...['keys.pitch > tone.pitch', 'keys.gate > shape', 'tone > filter', 'filter > amp', 'shape > amp.gain'],
    ...['amp > echo', 'echo > out * 0.01', 'amp > out * 0.01'],
  ],
});
const note = (time, key, velocity = 100) => ({
  time,
  message: { type: 'midi', data: [0x90, key, velocity] },
});

test('voices that have ended cost nothing, and an idle instrument next to nothing', async () => {
  const play = (seconds, messages) => workOf(() => record(synth(64), { seconds, messages }));
  const all = Array.from({ length: 64 }, (_, n) => note(0, 30 + n));
  const ended = (kept) => [...all, ...all.slice(kept).map((_, n) => note(0.01, 30 + kept + n, 0))];
  // What a fourth second adds, when the delay lines have run empty.
  const lastSecond = async (messages) => (await play(4, messages)).jobs - (await play(3, messages)).jobs;
  const [full, few, none] = [await lastSecond(all), await lastSecond(ended(4)), await lastSecond(ended(0))];
  expect(few / full).toBeLessThan(0.15);
  expect(none).toBe(0);
});

test.each([1000, 12_799, 12_800, 30_001])(
  'a voice wakes in the very frame of its note, %i',
  async (frame) => {
    const { samples } = await record(synth(8), { seconds: 0.7, messages: [note(frame / 48_000, 60)] });
    expect(samples.findIndex((sample) => sample !== 0)).toBe(frame);
  },
);

test('a reverb costs nothing once its tail has ended', async () => {
  const { nodes, cables } = synth(1);
  const source = {
    nodes: { ...nodes, room: ['reverb', { decay: 0.2 }] },
    cables: [...cables, 'amp > room', 'room > out'],
  };
  const play = (seconds) =>
    workOf(() => record(source, { seconds, messages: [note(0, 60), note(0.1, 60, 0)] }));
  expect((await play(5)).jobs - (await play(4)).jobs).toBe(0);
});
