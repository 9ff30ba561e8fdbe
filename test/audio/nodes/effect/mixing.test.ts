import { describe, expect, test } from 'vitest';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { worstAlias } from '../measure.ts';
import { formula, hear, RATE, sine, through } from '../rig.ts';

describe('dynamics', () => {
  test.each([
    [{}, -6, -15],
    [{}, -30, -30],
    // Half way through the knee: (1 − 1/4) · 6 / 8 dB down.
    [{}, -18, -18.5625],
    [{ ratio: 2, knee: 0, gain: 3 }, -6, -9],
    [{ mode: 'expand', ratio: 2 }, -30, -42],
    [{ mode: 'gate' }, -17, -17],
  ])('with %o takes %f dB to %f, with no distortion', async (params, level, wanted) => {
    const take = await through(sine(60, 10 ** (level / 20)), 'dynamics', params, 0.8);
    expect(decibels(take.slice(0.3).peak)).toBeCloseTo(wanted, 1);
    expect(take.slice(0.3).amplitudeAt(180) / take.slice(0.3).peak).toBeLessThan(1e-4);
  });

  test('as a gate is shut below the threshold', async () => {
    expect((await through(sine(500, 0.11), 'dynamics', { mode: 'gate' })).peak).toBe(0);
  });

  test('ducks under its sidechain, in its attack and release times', async () => {
    const take = await hear(
      {
        pad: formula('0.1'),
        kick: formula('t > 0.1 && t < 0.3'),
        a: ['dynamics', { attack: 0.02, release: 0.2 }],
      },
      ['pad > a', 'kick > a.sidechain', 'a > out'],
      0.6,
    );
    const gains = [0.09, 0.12, 0.3].map((time) => decibels(take.at(time) / 0.1).toFixed(1));
    expect(gains.map(Number)).toEqual([0, -8.5, -13.5]);
    expect(Math.abs(decibels(take.at(0.52) / 0.1) + 13.5 / Math.E)).toBeLessThan(0.3);
  });
});

describe('tape', () => {
  const steady = { wow: 0, flutter: 0 };

  test('saturates with odd harmonics and no aliases, and the treble first', async () => {
    const loud = (hertz) => through(sine(hertz, 0.8), 'tape', { ...steady, drive: 12, tone: 20_000 });
    const [low, high] = [await loud(310), await loud(7013)];
    expect(decibels(low.amplitudeAt(930) / low.amplitudeAt(310))).toBeGreaterThan(-20);
    expect(high.amplitudeAt(7013)).toBeLessThan(0.75 * low.amplitudeAt(310));
    expect(worstAlias(high, 7013)).toBeLessThan(-70);
  });

  test('sways the pitch by up to 15 cents', async () => {
    const take = await through(sine(2000, 0.1), 'tape', { wow: 1, flutter: 0 }, 2);
    const offsets = Array.from({ length: 19 }, (_, i) =>
      cents(take.slice(i / 10 + 0.01, i / 10 + 0.06).pitch(), 2000),
    );
    expect(Math.min(...offsets)).toBeCloseTo(-15.5, -0.3);
    expect(Math.max(...offsets)).toBeGreaterThan(7);
  });
});

test('width scales the sides, keeps the bass in the middle, and leaves the mono sum alone', async () => {
  const take = await hear(
    {
      s: formula('0.2 * (sin(tau * 40 * t) + sin(tau * 3000 * t))'),
      left: ['pan', { pan: -1 }],
      a: ['width', { width: 2, 'mono-below': 300 }],
    },
    ['s > left', 'left > a', 'a > out'],
  );
  expect(
    [take.amplitudeAt(3000), take.right.amplitudeAt(3000), take.right.amplitudeAt(40)].map((x) =>
      x.toFixed(2),
    ),
  ).toEqual(['0.30', '0.10', '0.10']);
  expect(take.at(0.2001) + take.right.at(0.2001)).toBeCloseTo(
    0.2 * (Math.sin((2 * Math.PI * 40 * 5) / RATE) + Math.sin((2 * Math.PI * 3000 * 5) / RATE)),
    5,
  );
});

describe('channel', () => {
  const desk = async (first, second, port = 'out') => {
    const take = await hear(
      { s: sine(300, 0.4), t: sine(700, 0.4), a: ['channel', first], b: ['channel', second] },
      ['s > a', 't > b', `a.${port} > out`, `b.${port} > out`],
    );
    return [take, take.right].flatMap((side) =>
      [300, 700].map((hertz) => Number(side.amplitudeAt(hertz).toFixed(2))),
    );
  };

  test('has a fader, a pan of equal power, and sends after both', async () => {
    expect(await desk({ level: -6.02 }, { pan: 1 })).toEqual([0.2, 0, 0.2, 0.57]);
    expect(await desk({ level: -6.02, 'send-a': 0.5 }, { 'send-b': 1 }, 'a')).toEqual([0.1, 0, 0.1, 0]);
  });

  test('is silenced by its own mute, and by the solo of another', async () => {
    expect(await desk({ mute: true }, {})).toEqual([0, 0.4, 0, 0.4]);
    expect(await desk({ solo: true }, {})).toEqual([0.4, 0, 0.4, 0]);
  });
});
