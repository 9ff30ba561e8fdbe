import { describe, expect, test } from 'vitest';
import { cents, decibels } from '../../../../audio/testing/index.ts';
import { bandLevel, centroid } from '../measure.ts';
import { decayTime, formula, hear, midi, probe, sine } from '../rig.ts';

const struck = (type, params = {}, seconds = 0.5, { gate = '1', velocity = 1 } = {}) =>
  hear(
    { gate: formula(gate), force: formula(String(velocity)), a: [type, params] },
    ['gate > a.gate', 'force > a.velocity', 'a > out'],
    seconds,
  );

describe('operator', () => {
  test('through another has the sidebands of Bessel, with its level as the index', async () => {
    const take = await hear(
      {
        a: ['operator', { frequency: 100, ratio: 3, level: 2 }],
        b: ['operator', { frequency: 100, ratio: 50 }],
      },
      ['a > b.phase', 'b > out'],
    );
    for (const [n, bessel] of [0.2239, 0.5767, 0.3528].entries())
      expect(take.amplitudeAt(5000 - 300 * n)).toBeCloseTo(bessel, 3);
  });

  test("with feedback has the harmonics of Kepler's equation", async () => {
    const take = await hear({ a: ['operator', { frequency: 50, feedback: 0.5 / (0.48 * Math.PI) }] }, [
      'a > out',
    ]);
    // 2 · J(n, n · 0.5) / (n · 0.5)
    for (const [n, level] of [0.969, 0.2298, 0.0813].entries())
      expect(take.amplitudeAt(50 * (n + 1))).toBeCloseTo(level, 2);
  });
});

test('drawbars sound their harmonics, 3 dB a stop apart', async () => {
  const take = await hear({ a: ['drawbars', { frequency: 200, sub: 0, quint: 6, eighth: 4 }] }, ['a > out']);
  const levels = [300, 1600].map((hertz) =>
    decibels(take.amplitudeAt(hertz) / take.amplitudeAt(200)).toFixed(1),
  );
  expect(levels).toEqual(['-6.0', '-12.0']);
  expect(take.amplitudeAt(100) + take.amplitudeAt(400)).toBeLessThan(1e-5);
});

describe('modal', () => {
  test.each([
    ['bar', (7.8532 / 4.73) ** 2],
    ['tine', (4.6941 / 1.8751) ** 2],
    ['membrane', 3.8317 / 2.4048],
  ])('a %s has its second mode where its wave equation does', async (body, ratio) => {
    const take = await struck('modal', { body, frequency: 300, decay: 4 });
    expect(Math.abs(cents(take.pitch(280, 320), 300))).toBeLessThan(0.5);
    expect(Math.abs(cents(take.pitch(280 * ratio, 320 * ratio), 300 * ratio))).toBeLessThan(2);
  });

  test('decays in its time, to exact silence, and is brighter when hit harder', async () => {
    const [hard, soft] = [
      await struck('modal', { decay: 0.4 }, 1),
      await struck('modal', { decay: 0.4 }, 1, { velocity: 0.2 }),
    ];
    expect(decayTime(hard, 0.1, 0.3)).toBeCloseTo(0.4, 2);
    expect(hard.slice(0.9).peak).toBe(0);
    expect(bandLevel(hard, 1000, 9000) - bandLevel(soft, 1000, 9000)).toBeGreaterThan(decibels(5) + 4);
  });

  test('rings in sympathy with its input', async () => {
    const ring = async (hertz) =>
      (await hear({ s: sine(hertz, 0.01), a: 'modal' }, ['s > a.in', 'a > out'])).slice(0.3).rms;
    expect(decibels((await ring(440)) / (await ring(470)))).toBeGreaterThan(25);
  });
});

describe('hammer', () => {
  test.each([32.7, 130.8, 440, 2093, 4186])('is in tune at %f Hz', async (frequency) => {
    const take = await struck('hammer', { frequency, detune: 0 }, 1);
    expect(Math.abs(cents(take.slice(0.05).pitch(frequency * 0.9, frequency * 1.1), frequency))).toBeLessThan(
      1,
    );
  });

  test("has overtones as sharp as a piano's middle C, whose B is 3 to 5 in 10,000", async () => {
    const stretch =
      (await struck('hammer', { frequency: 262, detune: 0 })).pitch(262 * 5.7, 262 * 6.5) / (6 * 262);
    expect((stretch ** 2 - 1) / 35).toBeGreaterThan(3e-4);
    expect((stretch ** 2 - 1) / 35).toBeLessThan(5e-4);
  });

  test('falls quickly and then slowly, and is damped when let go', async () => {
    const take = await struck('hammer', { detune: 0 }, 3.6, { gate: 't < 3' });
    expect(decayTime(take, 2, 2.8)).toBeGreaterThan(1.8 * decayTime(take, 0.05, 0.35));
    expect(decibels(take.slice(3.5).rms / take.slice(2.8, 3).rms)).toBeLessThan(-60);
  });
});

describe('drums', () => {
  test('a clap is four bursts and a tail', async () => {
    const take = await struck('clap', { spread: 0.02 });
    for (const time of [0.02, 0.04, 0.06])
      expect(take.slice(time, time + 0.004).rms).toBeGreaterThan(3 * take.slice(time - 0.004, time).rms);
    expect(Math.abs(decayTime(take, 0.12, 0.3) - 0.35)).toBeLessThan(0.03);
  });

  test('a tom starts sharp, and falls to its frequency', async () => {
    const take = await struck('tom', { frequency: 150, bend: 0.5, decay: 1 }, 1);
    expect(take.slice(0, 0.045).pitch()).toBeGreaterThan(190);
    expect(Math.abs(cents(take.slice(0.5).pitch(), 150))).toBeLessThan(2);
  });

  test('a cymbal is bright, darkens as it dies, and can be choked', async () => {
    const take = await hear(
      { go: formula('1'), hand: formula('t > 1.5'), a: 'cymbal' },
      ['go > a.gate', 'hand > a.choke', 'a > out'],
      2,
    );
    expect(centroid(take.slice(0, 0.2))).toBeGreaterThan(5000);
    expect(centroid(take.slice(1.2, 1.4))).toBeLessThan(0.9 * centroid(take.slice(0, 0.2)));
    expect([take.slice(1.4, 1.5).peak > 0, take.slice(1.8).peak]).toEqual([true, 0]);
  });

  test('drum-map gives each of two keys that are struck together its own trigger and force', async () => {
    const messages = [midi(0.01, [0x90, 36, 127]), midi(0.01, [0x90, 50, 32]), midi(0.02, [0x90, 3, 99])];
    const cables = ['pitch', 'gate', 'velocity'].map((port) => `keys.${port} > map.${port}`);
    const listen = (...ports) =>
      probe({ keys: 'keyboard', map: 'drum-map' }, cables, ports, 0.05, { messages });
    const [[kick, tom], [force, tuning]] = [
      await listen('map.kick', 'map.tom'),
      await listen('map.force', 'map.tuning'),
    ];
    expect([kick.rises(), tom.rises()]).toEqual([[480], [481]]);
    expect(force.samples[480]).toBeCloseTo(1, 5);
    expect(force.at(0.04)).toBeCloseTo(32 / 127, 5);
    expect(tuning.samples[481]).toBeCloseTo(6, 4);
  });
});
