import { describe, expect, test } from 'vitest';
import { clocked, eachStep, rhythmOf } from '../clocked.ts';
import { formula, notesOf, probe } from '../rig.ts';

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
