import { describe, expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { oversample, spectral, spectralLatency } from '../../../audio/dsp/tools/index.ts';
import { decibels, Take } from '../../../audio/testing/take.ts';
import { worstAlias } from '../nodes/measure.ts';
import { formula, RATE, sine, through } from '../nodes/rig.ts';

const run = (source, recipe, seconds = 0.5) => {
  const type = defineNode({
    type: 'tried',
    family: 'effect',
    help: 'Runs the recipe under test.',
    inputs: { in: 'audio' },
    outputs: { out: 'audio' },
    modular: (inputs, dsp) => ({ out: recipe(inputs.in, dsp) }),
  });
  return through(source, 'tried', {}, seconds, { types: [type] });
};

describe('spectral', () => {
  const chirp = formula('0.1 + 0.5 * sin(tau * 20000 * t * t)');

  test.each([128, 512, 2048, 8192])(
    'gives back its input, just its latency later, in frames of %i',
    async (size) => {
      const dry = await run(chirp, (input) => input);
      const wet = await run(chirp, (input, dsp) => {
        const frames = spectral(dsp, size);
        const spectrum = frames.analyse(input);
        return frames.synthesize((bin) => [spectrum.at(bin)])[0];
      });
      // The start is a step, and so has some of the one bin that is left out: that at half the rate.
      const late = new Take(wet.samples.subarray(spectralLatency(size) + size), RATE);
      expect(late.distanceTo(new Take(dry.samples.subarray(size), RATE))).toBeLessThan(1e-4);
    },
  );

  test('has a sine in its own bin at its amplitude, and half of it in the next', async () => {
    const levelOf = (bin) =>
      run(sine((100 * RATE) / 2048, 0.6), (input, dsp) =>
        spectral(dsp, 2048).analyse(input).at(dsp.value(bin)).power().sqrt(),
      );
    const levels = [await levelOf(100), await levelOf(101), await levelOf(103)].map((take) =>
      take.at(0.3).toFixed(4),
    );
    expect(levels).toEqual(['0.6000', '0.3000', '0.0000']);
  });

  test('makes a wall of a filter', async () => {
    const take = await run(formula('0.4 * sin(tau * 900 * t) + 0.4 * sin(tau * 1100 * t)'), (input, dsp) => {
      const frames = spectral(dsp, 2048);
      const spectrum = frames.analyse(input);
      return frames.synthesize((bin) => [spectrum.at(bin).scale(bin.lt((1000 * 2048) / RATE))])[0];
    });
    expect(take.slice(0.2).amplitudeAt(900)).toBeCloseTo(0.4, 3);
    expect(decibels(take.slice(0.2).amplitudeAt(1100) / 0.4)).toBeLessThan(-70);
  });
});

describe('oversample', () => {
  test.each([2, 4, 8])('by %i keeps the third harmonic of 11 kHz from folding back', async (factor) => {
    const cube = (x) => x.mul(x).mul(x);
    expect(worstAlias(await run(sine(11_000, 0.9), cube), 11_000)).toBeGreaterThan(-10);
    const take = await run(sine(11_000, 0.9), (input, dsp) => oversample(dsp, input, factor, cube));
    expect(worstAlias(take, 11_000)).toBeLessThan(-85);
    expect(take.slice(0.1).amplitudeAt(11_000)).toBeCloseTo(0.75 * 0.9 ** 3, 3);
  });

  test('runs states at the higher rate', async () => {
    const take = await run(formula('0'), (input, dsp) =>
      oversample(dsp, input, 4, (_, fast) => {
        const count = fast.state();
        return count.set(count.add(1)).div(fast.sampleRate);
      }),
    );
    expect(take.at(0.4)).toBeCloseTo(0.4, 3);
  });
});
