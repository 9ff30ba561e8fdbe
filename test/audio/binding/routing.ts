// What must come out the same on every implementation of Web Audio.
import { expect, test } from 'vitest';
import { record } from '../../../audio/testing/index.ts';

const impulse = ['expression', { formula: 't == 0' }];

/** The frames that are not silent, with their values. */
const echoes = ({ samples }, count) =>
  [...samples.entries()]
    .filter(([, value]) => Math.abs(value) > 1e-3)
    .slice(0, count)
    .map(([frame, value]) => [frame, +value.toFixed(3)]);

export function testRouting() {
  test('a loop through a delay node echoes at exactly its time', async () => {
    const take = await record({
      nodes: { hit: impulse, echo: ['delay', { time: 0.01 }], back: ['gain', { gain: 0.5 }] },
      cables: ['hit > echo', 'echo > back', 'back > echo', 'echo > out'],
    });
    expect(echoes(take, 3)).toEqual([
      [480, 1],
      [960, 0.5],
      [1440, 0.25],
    ]);
  });

  test.each([
    ['gain', 'gain', 128],
    ['gain', 'vca', 128],
    ['vca', 'gain', 128],
    ['vca', 'vca', 1],
  ])('a loop of %s and %s is late by %i frames, at its last cable', async (a, b, lag) => {
    const take = await record({
      nodes: { hit: impulse, a, b },
      cables: ['hit > a', 'a > b', 'b > a * 0.5', 'b > out'],
    });
    expect(echoes(take, 3)).toEqual([
      [0, 1],
      [lag, 0.5],
      [2 * lag, 0.25],
    ]);
  });

  test('a chain that leaves the worklet and comes back, twice, adds no delay', async () => {
    const take = await record({
      nodes: { hit: impulse, a: 'gain', b: 'vca', c: 'gain', d: 'vca' },
      cables: ['hit > a', 'a > b', 'b > c', 'c > d * 0.5', 'hit > d * 0.25', 'd > out'],
    });
    expect(echoes(take, 2)).toEqual([[0, 0.75]]);
  });

  test('each voice gets a copy of a Web Audio node, and keeps its place through it', async () => {
    const take = await record({
      nodes: {
        five: ['voices', { count: 5 }],
        tone: ['oscillator', { frequency: 200 }],
        level: ['vca', { gain: 0.02 }],
      },
      cables: ['five > tone.frequency * 150', 'tone > level', 'five > level.gain * 0.04', 'level > out'],
    });
    for (let voice = 0; voice < 5; voice++) {
      expect(take.amplitudeAt(200 + 150 * voice)).toBeCloseTo(0.02 + 0.04 * voice, 3);
    }
  });

  test('a narrower input is shared among the voices, and a mixing node sums them', async () => {
    const take = await record({
      nodes: {
        five: ['voices', { count: 5 }],
        two: ['voices', { count: 2 }],
        product: ['gain', { gain: 0 }],
        scope: 'analyser',
      },
      cables: ['five > product', 'two > product.gain', 'product > scope', 'scope > out * 0.1'],
    });
    expect(take.mean).toBeCloseTo(0.1 * (1 + 3), 6);
  });

  test('200 stages that split and merge play', async () => {
    const nodes = { stage0: ['constant', { value: 0.5 }] };
    const cables = ['stage200 > out'];
    for (let n = 1; n <= 200; n++) {
      Object.assign(nodes, { [`split${n}`]: 'splitter', [`stage${n}`]: 'merger' });
      cables.push(
        `stage${n - 1} > split${n}`,
        `split${n}.left > stage${n}.right`,
        `split${n}.right > stage${n}.left`,
      );
    }
    expect((await record({ nodes, cables }, { seconds: 0.02 })).mean).toBe(0.5);
  });
}
