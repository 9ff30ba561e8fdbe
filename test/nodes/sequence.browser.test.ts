import { describe, expect, test } from 'vitest';
import type { Take } from '../../audio/testing/index.ts';
import type { ParamValues } from '../../graph/node-spec.ts';
import { formula, hear, midi, type Nodes, notesOf, probe, RATE, sine } from './rig.ts';

/** Sixteenths at 1,500 bpm are 10 ms long. */
const FAST: Nodes = { clock: ['clock', { tempo: 1500 }] };
const STEP = 480;

const clocked = (
  type: string,
  params: ParamValues,
  ports: string[],
  steps: number,
  more: Nodes = {},
  cables: string[] = [],
) =>
  probe(
    { ...FAST, node: [type, params], ...more },
    ['clock > node.clock', ...cables],
    ports.map((port) => `node.${port}`),
    steps / 100,
  );

const rhythmOf = (gate: Take) =>
  Array.from({ length: gate.samples.length / STEP }, (_, step) =>
    gate.rises().includes(step * STEP) ? 'x' : '.',
  ).join('');
const eachStep = (take: Take) =>
  Array.from(
    { length: take.samples.length / STEP },
    (_, step) => Number(take.samples[step * STEP]?.toFixed(3)) + 0,
  );

describe('clock', () => {
  test('puts each of two minutes of steps and bars on its sample', async () => {
    const [steps, bars] = await probe(
      { clock: ['clock', { tempo: 133 }] },
      [],
      ['clock.out', 'clock.bar'],
      120,
      { sampleRate: 8000 },
    );
    const due = (count: number, beats: number) =>
      Array.from({ length: count }, (_, n) => Math.ceil((n * beats * 60 * 8000) / 133));
    expect(steps.rises()).toEqual(due(1064, 1 / 4));
    expect(bars.rises()).toEqual(due(67, 4));
  });

  test('swings every second step, and leaves the MIDI ticks even', async () => {
    const [steps, ticks] = await probe(
      { clock: ['clock', { swing: 0.25 }] },
      [],
      ['clock.out', 'clock.ticks'],
    );
    expect(steps.rises()).toEqual([0, 7500, 12_000, 19_500]);
    expect(ticks.rises()).toEqual(Array.from({ length: 24 }, (_, tick) => tick * 1000));
  });

  test('counts triplets, starts again at a reset, and stops', async () => {
    const [triplets, stopped] = await probe(
      {
        clock: ['clock', { step: '1/8 triplet' }],
        idle: ['clock', { run: false }],
        reset: formula('t >= 0.3'),
      },
      ['reset > clock.reset'],
      ['clock', 'idle'],
    );
    expect(triplets.rises()).toEqual([0, 8000, 14_400, 22_400]);
    expect(stopped.peak).toBe(0);
  });
});

test.each([
  [1, 'xxxxxxxxxxxx'],
  [3, 'x..x..x..x..'],
  [4, 'x...x...x...'],
])('divider by %i is open for half the time', async (by, rhythm) => {
  const [gate] = await clocked('divider', { by }, ['out'], 12);
  expect(rhythmOf(gate)).toBe(rhythm);
  expect(gate.mean).toBeCloseTo(0.5, 2);
});

test.each([
  ['the tresillo', { steps: 8, hits: 3 }, 'x..x..x.'],
  ['the cinquillo', { steps: 8, hits: 5, rotate: 6 }, 'x.xx.xx.'],
  ['nothing', { steps: 8, hits: 0 }, '........'],
])('euclid plays %s', async (_, params, rhythm) => {
  const [gate, rests] = await clocked('euclid', params, ['gate', 'rests'], 16);
  expect(rhythmOf(gate)).toBe(rhythm.repeat(2));
  expect(rhythmOf(rests)).toBe(rhythm.replace(/./g, (mark) => (mark === 'x' ? '.' : 'x')).repeat(2));
});

describe('sequencer', () => {
  test('plays its notes on the clock, transposed, and holds a pitch through a rest', async () => {
    const [pitch, gate] = await clocked(
      'sequencer',
      { patterns: 'A4 C5 . Eb4', transpose: 12 },
      ['pitch', 'gate'],
      8,
    );
    expect(rhythmOf(gate)).toBe('xx.xxx.x');
    expect(eachStep(pitch)).toEqual([12, 15, 15, 6, 12, 15, 15, 6]);
  });

  test('ties, accents, and keeps a note for its length', async () => {
    const [gate, velocity] = await clocked(
      'sequencer',
      { patterns: 'A4! _ _ A4 . _', length: 0.25 },
      ['gate', 'velocity'],
      6,
    );
    expect(rhythmOf(gate)).toBe('x..x..');
    expect(gate.mean * 6).toBeCloseTo(2.25 + 0.25, 2);
    expect(eachStep(velocity)).toEqual([1, 1, 1, 0.7, 0.7, 0.7]);
  });

  test('strikes each note anew at full length', async () => {
    const [pitch, gate] = await clocked('sequencer', { patterns: 'A4 B4', length: 1 }, ['pitch', 'gate'], 6);
    expect(notesOf(pitch, gate)).toEqual([0, 2, 0, 2, 0, 2]);
  });

  test('slides with no new attack', async () => {
    const [pitch, gate] = await clocked(
      'sequencer',
      { patterns: 'A4~ A5 A3', glide: 0.015 },
      ['pitch', 'gate'],
      3,
    );
    expect(rhythmOf(gate)).toBe('x.x');
    expect(pitch.at(0.015)).toBeCloseTo(12 * 0.9, 1);
    expect(pitch.at(0.02)).toBe(-12);
  });

  test('changes pattern when the one that plays has ended', async () => {
    const [pitch] = await clocked(
      'sequencer',
      { patterns: 'A4 B4 C5 | A3 B3' },
      ['pitch'],
      7,
      { later: formula('t > 0.005') },
      ['later > node.pattern'],
    );
    expect(eachStep(pitch)).toEqual([0, 2, 3, -12, -10, -12, -10]);
  });

  test.each([0.015, 0.02])('starts again after a reset at %f s', async (time) => {
    const [pitch] = await clocked(
      'sequencer',
      { patterns: 'A4 B4 C5 D5' },
      ['pitch'],
      5,
      { reset: formula(`t >= ${time}`) },
      ['reset > node.reset'],
    );
    expect(eachStep(pitch)).toEqual([0, 2, 0, 2, 3]);
  });
});

test('drum-grid plays each row, repeats a short one, and accents', async () => {
  const params = {
    patterns: 'hat:x | kick:x..x..x. snare:..x. hat:x. open:.x perc:xx.. accent:x...',
    pattern: 2,
  };
  const [kick, snare] = await clocked('drum-grid', params, ['kick', 'snare'], 8);
  const [hat, open] = await clocked('drum-grid', params, ['hat', 'open'], 8);
  const [perc, velocity] = await clocked('drum-grid', params, ['perc', 'velocity'], 8);
  expect([kick, snare, hat, open, perc].map(rhythmOf)).toEqual([
    'x..x..x.',
    '..x...x.',
    'x.x.x.x.',
    '.x.x.x.x',
    'xx..xx..',
  ]);
  expect(eachStep(velocity)).toEqual([1, 0.7, 0.7, 0.7, 1, 0.7, 0.7, 0.7]);
});

test('stepper steps through its numbers', async () => {
  const [out] = await clocked('stepper', { patterns: '0.25 3 0' }, ['out'], 5);
  expect(eachStep(out)).toEqual([0.25, 3, 0, 0.25, 3]);
});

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
