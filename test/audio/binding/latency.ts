import { expect, test } from 'vitest';
import { decibels } from '../../../audio/testing/take.ts';
import { formula, hear } from '../nodes/rig.ts';

/** Run in each host, as their Web Audio differs. */
export function testLatency() {
  const transparent = [
    ['limiter', {}],
    ['compressor', { threshold: 0, knee: 0, ratio: 1 }],
  ];
  const cases = transparent.flatMap((node) => [44_100, 48_000, 96_000].map((rate) => [node[0], rate, node]));

  test.each(cases)('a dry path beside a %s is in line with it at %i Hz', async (_, sampleRate, node) => {
    const nodes = { noise: 'noise', node };
    const dry = await hear(nodes, ['noise > out * 0.1'], 0.3, { sampleRate });
    const cables = ['noise > node * 0.1', 'node > out', 'noise > out * -0.1'];
    const difference = await hear(nodes, cables, 0.3, { sampleRate });
    expect(decibels(difference.slice(0.1).rms / dry.rms)).toBeLessThan(-60);
  });

  const nearlyTransparent = [
    ['pitch-shift', { shift: 0, mix: 0 }],
    ['tape', { drive: -12, tone: 20_000, wow: 0, flutter: 0 }],
    ['drive', { mix: 0 }],
    ['fold', { mix: 0, level: 1 }],
  ];

  test.each(nearlyTransparent)('a dry path beside %s is in line with it to a sample', async (...node) => {
    const nodes = { tone: ['vco', { wave: 'sine', frequency: 1100 }], node };
    const difference = await hear(nodes, ['tone > node * 0.05', 'node > out', 'tone > out * -0.05'], 0.4);
    // Two sines that are one sample apart differ by their radians a sample.
    expect(difference.slice(0.2).peak / 0.05).toBeLessThan((2 * Math.PI * 1100) / 48_000);
  });

  test.each([0.05, 0.25, 1])(
    "the compressor's first hit is as loud as a later one, with a release of %f s",
    async (release) => {
      const nodes = {
        hits: formula('0.3 * sin(tau * 100 * t) * (fract(t / 4) < 0.02)'),
        compressor: ['compressor', { release }],
      };
      const take = await hear(nodes, ['hits > compressor', 'compressor > out'], 4.2);
      expect(Math.abs(decibels(take.slice(0, 0.1).rms / take.slice(4, 4.1).rms))).toBeLessThan(0.2);
    },
  );

  test("a compressor's warm-up is not heard: an oscillator starts with the render", async () => {
    const nodes = { tone: ['oscillator', { frequency: 13 }], node: transparent[1] };
    const take = await hear(nodes, ['tone > node * 0.5', 'node > out'], 0.1);
    const [first] = take.rises(0.25);
    // A sine is halfway up after a twelfth of its cycle. The compressor looks ahead by 6 to 8 ms.
    expect(first / 48 - 1000 / 13 / 12).toBeGreaterThan(5.9);
    expect(first / 48 - 1000 / 13 / 12).toBeLessThan(8.1);
  });
}
