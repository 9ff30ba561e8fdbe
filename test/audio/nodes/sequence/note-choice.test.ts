import { describe, expect, test } from 'vitest';
import type { ParamValues } from '../../../../graph/node-spec.ts';
import { clocked, eachStep, FAST } from '../clocked.ts';
import { formula, hear, midi, type Nodes, notesOf, probe, RATE, sine } from '../rig.ts';

describe('arpeggiator', () => {
  const overMinor = async (params: ParamValues, steps: number) =>
    notesOf(
      ...(await clocked(
        'arpeggiator',
        params,
        ['pitch', 'gate'],
        steps,
        { chord: ['chord', { shape: 'minor' }] },
        ['chord > node.notes'],
      )),
    );

  test.each([
    [{ order: 'up' }, [0, 3, 7, 0, 3, 7, 0, 3]],
    [{ order: 'down', octaves: 2 }, [19, 15, 12, 7, 3, 0, 19, 15]],
    [{ order: 'up-down' }, [0, 3, 7, 3, 0, 3, 7, 3]],
  ])('plays a minor chord %o', async (params, notes) => {
    expect(await overMinor(params, 8)).toEqual(notes);
  });

  test('picks every note of every octave at random', async () => {
    expect(new Set(await overMinor({ order: 'random', octaves: 2 }, 100))).toEqual(
      new Set([0, 3, 7, 12, 15, 19]),
    );
  });

  test('sorts the keys that are held, and is silent when none is', async () => {
    const messages = [
      ...[76, 69, 72].map((note) => midi(0.005, [0x90, note, 99])),
      midi(0.035, [0x80, 72, 0]),
      midi(0.065, [0xb0, 123, 0]),
    ];
    const takes = await probe(
      { ...FAST, keys: 'keyboard', arp: 'arpeggiator' },
      ['clock > arp.clock', 'keys.pitch > arp.notes', 'keys.gate > arp.held'],
      ['arp.pitch', 'arp.gate'],
      0.1,
      { messages },
    );
    expect(notesOf(...takes)).toEqual([0, 3, 7, 0, 7, 0]);
  });
});

describe('random', () => {
  test('spreads evenly over its range, and plays its share of the steps', async () => {
    const notes = notesOf(
      ...(await clocked('random', { low: 0, high: 10, chance: 0.3 }, ['pitch', 'gate'], 1000)),
    );
    // Three standard deviations each.
    expect(Math.abs(notes.length - 300)).toBeLessThan(44);
    expect(Math.abs(notes.filter((note) => note < 2.5).length / notes.length - 0.25)).toBeLessThan(0.075);
    expect(notes.every((note) => note >= 0 && note <= 10)).toBe(true);
  });

  test('locks a phrase', async () => {
    const values = eachStep((await clocked('random', { repeat: 1, steps: 5 }, ['out'], 15))[0]);
    expect(new Set(values).size).toBe(5);
    expect(values.slice(5)).toEqual(values.slice(0, 10));
  });
});

describe('quantizer', () => {
  test.each([
    [{ root: 'A', scale: 'minor-pentatonic' }, [-12, -9, -7, -5, -2, 0, 3, 5, 7, 10, 12]],
    [{ root: 'D', scale: 'custom', custom: '0 7' }, [-12, -7, 0, 5, 12]],
  ])('moves a sweep to the nearest note of %o', async (params, notes) => {
    const [swept, snapped] = await probe(
      { sweep: formula('48 * t - 12'), key: ['quantizer', params] },
      ['sweep > key'],
      ['sweep', 'key'],
    );
    expect([...new Set(snapped.samples.map(Math.round).map((note) => note + 0))]).toEqual(notes);
    const isNearest = (pitch: number, frame: number) =>
      Math.abs(pitch - (snapped.samples[frame] ?? 0)) <
      Math.min(...notes.map((note) => Math.abs(note - pitch))) + 0.003;
    expect(swept.samples.every(isNearest)).toBe(true);
  });
});

describe('chord', () => {
  async function heard(nodes: Nodes, cables: string[]) {
    const take = await hear({ ...nodes, osc: ['vco', { wave: 'sine' }] }, [...cables, 'osc > out * 0.1']);
    return Array.from({ length: 37 }, (_, index) => index - 12).filter(
      (pitch) => take.amplitudeAt(440 * 2 ** (pitch / 12)) > 0.09,
    );
  }

  test.each([
    [{ shape: 'minor-7' }, [0, 3, 7, 10]],
    [{ shape: 'major', inversion: 1 }, [4, 7, 12]],
    [{ shape: 'major', inversion: -1 }, [-5, 0, 4]],
  ])('sounds %o', async (params, notes) => {
    expect(await heard({ chord: ['chord', params] }, ['chord > osc'])).toEqual(notes);
  });

  test('builds on each voice that comes in', async () => {
    expect(
      await heard({ two: ['voices', { count: 2 }], chord: ['chord', { shape: 'fifth' }] }, [
        'two > chord * 2',
        'chord > osc',
      ]),
    ).toEqual([0, 2, 7, 9]);
  });

  test('through a quantizer, is diminished on the seventh note of a major key', async () => {
    const nodes: Nodes = { b: formula('2'), chord: 'chord', key: 'quantizer' };
    expect(await heard(nodes, ['b > chord', 'chord > key', 'key > osc'])).toEqual([2, 5, 8]);
  });
});

describe('switch', () => {
  test('steps through the inputs that have a cable', async () => {
    const [out] = await clocked('switch', { fade: 0 }, ['out'], 5, { one: formula('1') }, [
      'one > node.a',
      'one > node.b * 2',
      'one > node.d * 4',
    ]);
    expect(eachStep(out)).toEqual([1, 2, 4, 1, 2]);
  });

  test('goes straight to a newly selected input, and steps on from there', async () => {
    const [out] = await clocked(
      'switch',
      { fade: 0 },
      ['out'],
      5,
      { one: formula('1'), later: formula('t > 0.0199') },
      ['one > node.a', 'one > node.b * 2', 'one > node.d * 4', 'later > node.select * 3'],
    );
    expect([0.015, 0.01995, 0.025, 0.035].map((time) => out.at(time))).toEqual([2, 4, 1, 2]);
  });

  test('changes between sounds with no click', async () => {
    const take = await hear({ a: sine(101), c: sine(150), later: formula('t > 0.252'), node: 'switch' }, [
      'a > node.a',
      'c > node.c',
      'later > node.select * 2',
      'node > out',
    ]);
    expect(take.slice(0, 0.25).amplitudeAt(101)).toBeCloseTo(0.5, 2);
    expect(take.slice(0.27).amplitudeAt(150)).toBeCloseTo(0.5, 2);
    expect(take.largestStep).toBeLessThan((3 * Math.PI * 150) / RATE);
  });
});
