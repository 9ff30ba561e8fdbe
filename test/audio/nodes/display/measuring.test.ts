import { describe, expect, test } from 'vitest';
import { findPitch } from '../../../../audio/nodes/display/find-pitch.ts';
import { cents } from '../../../../audio/testing/index.ts';
import { formula, probe, RATE } from '../rig.ts';

describe('loudness', () => {
  const measure = async (level, seconds, ports, sampleRate = RATE, reset = '0') => {
    const nodes = {
      s: formula(`10 ^ ((${level}) / 20) * sin(tau * 1000 * t)`),
      reset: formula(reset),
      a: 'loudness',
    };
    const takes = await probe(nodes, ['s > a', 'reset > a.reset'], ports, seconds, { sampleRate });
    return takes.map((take) => take.at(seconds - 0.01));
  };

  // The cases of EBU Tech 3341, which allows 0.1 LU.
  test.each([44_100, 96_000])('reads a 1 kHz sine at -23 dB as -23 LUFS, at %i Hz', async (rate) => {
    for (const lufs of await measure('-23', 3.5, ['a.momentary', 'a.short-term'], rate))
      expect(lufs).toBeCloseTo(-23, 1);
  });

  test('leaves quiet stretches out of the integrated figure', async () => {
    const [lufs] = await measure('t < 1 ? -72 : t < 3 ? -36 : t < 23 ? -23 : -36', 25, [
      'a.integrated',
      'a.out',
    ]);
    expect(Math.abs(lufs + 23)).toBeLessThan(0.1);
  });

  test('starts again at a reset', async () => {
    const [lufs] = await measure('t < 1 ? -10 : -33', 2.5, ['a.integrated', 'a.out'], RATE, 't > 1.1');
    expect(lufs).toBeCloseTo(-33, 1);
  });
});

describe("a tuner's pitch", () => {
  const tone = (hertz, harmonics) =>
    Float32Array.from({ length: 4096 }, (_, frame) =>
      harmonics.reduce((sum, n) => sum + (0.3 / n) * Math.sin((2 * Math.PI * n * hertz * frame) / RATE), 0.1),
    );

  test.each([30.87, 82.41, 441.3, 1318.5, 4186])(
    'is within a cent of %f Hz, even with no fundamental',
    (hertz) => {
      for (const harmonics of [[1], [1, 2, 3, 4], [2, 3]])
        expect(Math.abs(cents(findPitch(tone(hertz, harmonics), RATE), hertz))).toBeLessThan(1);
    },
  );

  test('is none for silence and for noise', () => {
    const noise = Float32Array.from({ length: 4096 }, (_, frame) => (Math.sin(frame * frame) * 1e4) % 1);
    expect([findPitch(new Float32Array(4096), RATE), findPitch(noise, RATE)]).toEqual([undefined, undefined]);
  });
});
