import { describe, expect, test } from 'vitest';
import { cents, decibels, type Take } from '../../../../audio/testing/index.ts';
import type { ParamValues } from '../../../../graph/node-spec.ts';
import { aliasing, decayTime, formula, hear, midi, powerIn, probe, RATE, withFile } from '../rig.ts';

const struck = (type: string, params: ParamValues = {}, seconds = 0.5, gate = '1', options = {}) =>
  hear({ gate: formula(gate), node: [type, params] }, ['gate > node.gate', 'node > out'], seconds, options);

const shareOf = (take: Take, low: number, high: number) =>
  powerIn(take, low, high) / powerIn(take, 0, RATE / 2);

describe('kick', () => {
  test('drops from a knock to its frequency, and decays in its time', async () => {
    const take = await struck('kick', { frequency: 60, decay: 1.5, drive: 0 }, 1);
    expect(Math.abs(cents(take.slice(0.3).pitch(), 60))).toBeLessThan(2);
    expect(take.slice(0, 0.011).pitch(100)).toBeGreaterThan(150);
    expect(decayTime(take, 0.3, 0.8)).toBeCloseTo(1.5, 1);
  });

  test('is struck again in mid-swing with no click', async () => {
    const take = await struck('kick', { punch: 0, drive: 0, decay: 4 }, 0.3, 't < 0.05 || t > 0.105');
    expect(Math.abs(take.at(0.1049))).toBeGreaterThan(0.4);
    expect(take.largestStep).toBeLessThan(0.02);
  });
});

test('snare has a tuned shell and wires that decay in their time', async () => {
  expect(
    Math.abs(cents((await struck('snare', { frequency: 200, snap: 0, decay: 1 })).slice(0.1).pitch(), 200)),
  ).toBeLessThan(2);
  const wires = await struck('snare', { snap: 1, decay: 1 }, 1);
  expect(shareOf(wires, 1000, RATE / 2)).toBeGreaterThan(0.9);
  expect(decayTime(wires, 0.3, 0.8)).toBeCloseTo(1, 1);
});

test('hat is all treble, rings when open, and is choked by a closed hit', async () => {
  const take = await hear(
    { open: formula('1'), closed: formula('t >= 0.6'), hat: ['hat', { 'open-decay': 2 }] },
    ['open > hat.open', 'closed > hat.gate', 'hat > out'],
    1,
  );
  expect(shareOf(take, 5000, RATE / 2)).toBeGreaterThan(0.95);
  expect(decayTime(take, 0, 0.5)).toBeCloseTo(2, 0.7);
  expect(decibels(take.slice(0.7).peak / take.peak)).toBeLessThan(-59);
});

test.each(['kick', 'snare', 'hat', 'pluck'])(
  '%s waits for its gate, has a healthy level and follows velocity',
  async (type) => {
    const [full, half] = await probe(
      { gate: formula('t >= 0.1'), full: type, half: type },
      ['gate > full.gate', 'gate > half.gate', 'gate > half.velocity * 0.5'],
      ['full', 'half'],
      1,
    );
    expect(full.slice(0, 0.1).peak).toBe(0);
    expect(full.peak).toBeGreaterThan(0.2);
    expect(full.peak).toBeLessThan(0.85);
    expect(Math.abs(full.mean)).toBeLessThan(1e-3);
    expect(Math.abs(decibels(half.rms / full.rms) + 6)).toBeLessThan(2);
  },
);

describe('pluck', () => {
  test.each([
    [41.2, 0.5, 48_000],
    [110, 0, 44_100],
    [440, 1, 48_000],
    [2000, 0.2, 44_100],
    [3520, 0.5, 48_000],
  ])(
    'is within a cent of %f Hz at a brightness of %f and %i Hz',
    async (frequency, brightness, sampleRate) => {
      const take = await struck('pluck', { frequency, brightness }, 0.7, '1', { sampleRate });
      expect(
        Math.abs(cents(take.slice(0.05).pitch(frequency * 0.8, frequency * 1.2), frequency)),
      ).toBeLessThan(1);
    },
  );

  test.each([110, 880])('decays in its time at %i Hz, and its overtones sooner', async (frequency) => {
    const take = await struck('pluck', { frequency, decay: 2, brightness: 0.3 }, 0.7);
    const timeOf = (harmonic: number) =>
      decayTime(take, 0.05, 0.25, (part) => part.amplitudeAt(frequency * harmonic));
    expect(timeOf(1)).toBeCloseTo(2, 1);
    expect(timeOf(7)).toBeLessThan(1.6);
  });

  test('lacks even harmonics when plucked in the middle, and is muted when let go', async () => {
    const take = await struck('pluck', { frequency: 100, position: 0.5, mute: 1 }, 0.5, 't < 0.3');
    expect(decibels(take.slice(0, 0.3).amplitudeAt(200) / take.slice(0, 0.3).amplitudeAt(100))).toBeLessThan(
      -20,
    );
    expect(decibels(take.slice(0.42).rms / take.slice(0.2, 0.3).rms)).toBeLessThan(-50);
  });

  test('is stolen with no larger step than a fresh note has', async () => {
    const play = (...messages: ReturnType<typeof midi>[]) =>
      hear(
        { keys: ['keyboard', { voices: 1 }], string: ['pluck', { brightness: 0 }] },
        ['keys.pitch > string.pitch', 'keys.gate > string.gate', 'string > out'],
        0.2,
        { messages },
      );
    const second = midi(0.1003, [0x90, 52, 99]);
    const [fresh, stolen] = [await play(second), await play(midi(0, [0x90, 45, 99]), second)];
    expect(stolen.slice(0.1).largestStep).toBeLessThan(1.4 * fresh.largestStep);
  });
});

describe('sampler', () => {
  const tone = (hertz: number, length: number, rate = RATE) =>
    withFile(length, (frame) => 0.5 * Math.sin((2 * Math.PI * hertz * frame) / rate), rate);
  const ramp = withFile(4800, (frame, channel) => (channel ? -frame : frame) / 4800, RATE, 2);
  const play = (params: ParamValues, file: object, gate = '1') =>
    struck('sampler', { file: 'f', ...params }, 0.5, gate, file);

  test('plays a stereo file sample for sample, once, with no cable to its gate', async () => {
    const take = await hear({ node: ['sampler', { file: 'f' }] }, ['node > out'], 0.2, ramp);
    expect([take.at(0.025), take.at(0.05), take.right.at(0.05), take.slice(0.1).peak]).toEqual([
      0.25, 0.5, -0.5, 0,
    ]);
  });

  test('plays from start to end, backwards too, and fades at both cuts', async () => {
    const forwards = await play({ start: 0.5, end: 0.75 }, ramp);
    expect(forwards.at(0.01)).toBeCloseTo(0.6, 5);
    expect(forwards.slice(0.025).peak).toBe(0);
    expect(forwards.largestStep).toBeLessThan(0.01);
    expect((await play({ start: 1, end: 0 }, ramp)).at(0.01)).toBeCloseTo(0.9, 5);
  });

  test('stays silent when its end moves after a note has finished', async () => {
    const take = await hear(
      { later: formula('t > 0.3'), node: ['sampler', { file: 'f', end: 0.5 }] },
      ['later > node.end', 'node > out'],
      0.5,
      ramp,
    );
    expect(take.slice(0.05).peak).toBe(0);
  });

  test('transposes each voice, whatever the rate of the file', async () => {
    const take = await hear(
      { chord: ['chord', { shape: 'fifth' }], node: ['sampler', { file: 'f', tune: -12 }] },
      ['chord > node.pitch', 'node > out * 0.5'],
      0.5,
      tone(440, 22_050, 22_050),
    );
    expect(Math.abs(cents(take.pitch(200, 250), 220))).toBeLessThan(0.1);
    expect(Math.abs(cents(take.pitch(300, 350), 220) - 700)).toBeLessThan(0.1);
  });

  test.each([
    [7, 23_000],
    [12, 20_000],
    [19, 17_000],
    [24, 14_000],
  ])(
    '%d semitones up, keeps a low partial and drops one of %d Hz, which would fold back',
    async (tune, high) => {
      const up = async (hertz) => (await play({ tune }, tone(hertz, 2 * RATE))).slice(0.05, 0.4);
      expect(decibels((await up(1000)).amplitudeAt(1000 * 2 ** (tune / 12)) / 0.5)).toBeCloseTo(0, 0);
      expect(decibels((await up(high)).peak / 0.5)).toBeLessThan(-40);
    },
  );

  test.each([1, 0.8])(
    'loops to %f of a file with no click, and keeps the length of the loop',
    async (end) => {
      const take = await play({ mode: 'loop', end }, tone(102.5, 4800));
      expect(take.largestStep).toBeLessThan((1.3 * Math.PI * 102.5) / RATE);
      expect(take.slice(0.1, 0.2).distanceTo(take.slice(0.1 + 0.3 * end))).toBeLessThan(1e-5);
      expect(take.slice(0.4).rms).toBeGreaterThan(0.3);
    },
  );

  test('is released by its gate, and restarted in mid-wave with no click', async () => {
    const take = await play(
      { mode: 'gate', release: 0.1 },
      tone(100, RATE),
      't < 0.1 || (t > 0.1025 && t < 0.3)',
    );
    expect(take.largestStep).toBeLessThan(0.012);
    expect(decibels(take.slice(0.4).peak / 0.5)).toBeCloseTo(-61.5, -0.7);
  });
});

describe('wavetable', () => {
  const play = (params: ParamValues, options = {}) =>
    hear({ node: ['wavetable', params] }, ['node > out * 0.5'], 0.4, options);

  test('morphs from a sine through a square to a saw', async () => {
    const overtones = async (position: number) => {
      const take = await play({ position, frequency: 200 });
      return [400, 600].map((hertz) => Number((take.amplitudeAt(hertz) / take.amplitudeAt(200)).toFixed(2)));
    };
    expect([await overtones(0), await overtones(2 / 3), await overtones(1)]).toEqual([
      [0, 0],
      [0, 0.33],
      [0.5, 0.33],
    ]);
  });

  test.each([433, 1733, 2637])('is in tune and has no aliases at %i Hz', async (frequency) => {
    const take = await play({ position: 1, frequency });
    expect(Math.abs(cents(take.pitch(), frequency))).toBeLessThan(0.1);
    expect(aliasing(take, frequency)).toBeLessThan(-80);
  });

  test('plays the cycles of a file, or a short file as one cycle', async () => {
    const two = withFile(4096, (frame) => Math.cos((2 * Math.PI * (frame < 2048 ? 2 : 5) * frame) / 2048));
    const blend = await play({ file: 'f', frequency: 100, position: 0.25 }, two);
    expect(blend.amplitudeAt(200)).toBeCloseTo(0.375, 3);
    expect(blend.amplitudeAt(500)).toBeCloseTo(0.125, 3);
    const one = withFile(600, (frame) => Math.sin((2 * Math.PI * 3 * frame) / 600));
    expect((await play({ file: 'f', frequency: 100 }, one)).amplitudeAt(300)).toBeCloseTo(0.5, 3);
  });
});
