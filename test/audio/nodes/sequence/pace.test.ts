import { describe, expect, test } from 'vitest';
import { CLICK, formula, gainAt, hear, probe, RATE, sine } from '../rig.ts';

/** The frames for which each pulse of a gate lasts. */
function lengthsOf({ samples }) {
  const lengths = [];
  samples.forEach((sample, frame) => {
    if (sample > 0.5 && !(samples[frame - 1] > 0.5)) lengths.push(0);
    if (sample > 0.5) lengths[lengths.length - 1]++;
  });
  return lengths;
}

const stoppedAt = (seconds) => ({
  // Through a formula, the clock can say nothing of its timing.
  measured: {
    nodes: { source: 'clock', clock: formula(`t < ${seconds} ? a : 0`) },
    cables: ['source > clock.a'],
  },
  announced: {
    nodes: { brake: formula(`t < ${seconds} ? 0 : -120`), clock: 'clock' },
    cables: ['brake > clock.tempo'],
  },
});

describe.each(['measured', 'announced'])('when a %s clock stops', (kind) => {
  const { nodes, cables } = stoppedAt(0.58)[kind];

  test.each([
    ['a tie', ['sequencer', { patterns: 'C4 _ _ _ _ _ _ _' }], 'gate'],
    ['a slide', ['sequencer', { patterns: 'C4~ D4~' }], 'gate'],
    ["a divider's pulse", ['divider', { by: 16 }], 'out'],
  ])('%s ends', async (_, node, port) => {
    const [gate] = await probe({ ...nodes, node }, [...cables, 'clock > node.clock'], [`node.${port}`], 1.5);
    expect(gate.slice(0, 0.58).mean).toBe(1);
    expect(gate.slice(1.05).peak).toBe(0);
  });
});

test('a panic closes a tie, and the next note opens again', async () => {
  const nodes = { clock: 'clock', node: ['sequencer', { patterns: 'C4 _ _ _ D4 _ _ .' }] };
  const messages = [{ time: 0.2, message: { type: 'panic' } }];
  const [gate] = await probe(nodes, ['clock > node.clock'], ['node.gate'], 0.7, { messages });
  expect([gate.slice(0, 0.2).mean, gate.slice(0.2, 0.5).peak, gate.slice(0.501).mean]).toEqual([1, 0, 1]);
});

describe('the first note is as long as the later ones', () => {
  const clock = ['clock', { tempo: 60, step: '1/4' }];
  const notes = ['sequencer', { patterns: 'C3 D3 E3 F3', length: 0.1 }];

  test.each([
    ['of a sequencer', { clock, node: notes }, [], [4800, 4800, 4800]],
    ['of an arpeggiator', { clock, node: ['arpeggiator', { length: 0.1 }] }, [], [4800, 4800, 4800]],
    ['in a song', { clock: ['song', { tempo: 60, step: '1/4' }], node: notes }, [], [4800, 4800, 4800]],
    ['under swing', { clock: ['clock', { ...clock[1], swing: 0.25 }], node: notes }, [], [6000, 3600, 6000]],
    [
      'behind a divider',
      { source: ['clock', { tempo: 60 }], clock: ['divider', { by: 4 }], node: notes },
      ['source > clock.clock'],
      [4800, 4800, 4800],
    ],
  ])('%s', async (_, nodes, cables, expected) => {
    const [gate] = await probe(nodes, [...cables, 'clock > node.clock'], ['node.gate'], 2.9);
    const errors = lengthsOf(gate).map((length, index) => Math.abs(length - expected[index]));
    expect(errors.map((error) => error <= 1)).toEqual([true, true, true]);
  });
});

test('a pause is no step: the notes after it keep their length', async () => {
  const nodes = {
    source: 'clock',
    clock: formula('t < 0.5 || t >= 2.5 ? a : 0'),
    node: ['sequencer', { patterns: 'C4', length: 0.25 }],
  };
  const [gate] = await probe(nodes, ['source > clock.a', 'clock > node.clock'], ['node.gate'], 3);
  expect(lengthsOf(gate).slice(1)).toEqual(Array(7).fill(1500));
});

describe('echo', () => {
  const wet = { mix: 1, feedback: 0, 'ping-pong': 0 };

  test.each([3, 3.03, 1.26])('keeps its pitch when its clock pauses from 1 s until %f s', async (until) => {
    const nodes = {
      source: 'clock',
      clock: formula(`t < 1 || t >= ${until} ? a : 0`),
      tone: sine(1000),
      echo: ['echo', wet],
    };
    const take = await hear(
      nodes,
      ['source > clock.a', 'clock > echo.clock', 'tone > echo', 'echo > out'],
      4,
    );
    for (let time = 1; time < 3.9; time += 0.1)
      expect(take.slice(time, time + 0.1).pitch()).toBeCloseTo(1000, 0);
  });

  test('follows a measured clock to another tempo', async () => {
    const nodes = {
      clock: formula('fract(t * (t < 1 ? 8 : 5)) < 0.5'),
      click: formula('t == 4'),
      echo: ['echo', { ...wet, steps: 2, tone: 20_000 }],
    };
    const take = await hear(nodes, ['clock > echo.clock', 'click > echo', 'echo > out'], 4.5);
    expect(Math.abs(take.rises(0.2)[0] - 4.4 * RATE)).toBeLessThanOrEqual(2);
  });

  test('is in time from the first pulse of a clock', async () => {
    const nodes = {
      clock: ['clock', { tempo: 60 }],
      click: CLICK,
      echo: ['echo', { ...wet, steps: 1, tone: 20_000 }],
    };
    const take = await hear(nodes, ['clock > echo.clock', 'click > echo', 'echo > out']);
    expect(take.rises(0.2)).toEqual([RATE / 4]);
  });

  test('filters its first repeat', async () => {
    const nodes = { click: CLICK, echo: ['echo', { ...wet, time: 0.1, tone: 200 }] };
    const take = await hear(nodes, ['click > echo', 'echo > out']);
    // One pole passes half the power at its corner, and a tenth of the amplitude a decade above.
    expect(gainAt(take, 200)).toBeCloseTo(Math.SQRT1_2, 1);
    expect(gainAt(take, 2000)).toBeCloseTo(0.1, 1);
  });
});
