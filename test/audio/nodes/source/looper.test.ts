import { expect, test } from 'vitest';
import { formula, hear, RATE, withFile } from '../rig.ts';

/** The input is the time, so what comes out says when it was recorded. */
const loop = (record, { params = {}, nodes = {}, cables = [], options = {} } = {}) =>
  hear(
    {
      time: formula('t / 4'),
      pedal: formula(record),
      a: ['looper', { dry: 0, 'max-time': 2, ...params }],
      ...nodes,
    },
    ['time > a', 'pedal > a.record', 'a > out', ...cables],
    2,
    options,
  );
const heardAt = (take, ...times) => times.map((time) => Number((4 * take.at(time)).toFixed(3)));

test('plays round what it recorded, with no click at the seam', async () => {
  const take = await loop('t >= 0.1 && t < 0.4');
  expect(heardAt(take, 0.3, 0.5, 0.65, 1.7)).toEqual([0, 0.2, 0.35, 0.2]);
  expect(take.largestStep).toBeLessThan(0.001);
});

test('overdubs, over as much of the loop as its feedback keeps', async () => {
  const take = await loop('(t >= 0.1 && t < 0.4) || (t >= 0.75 && t < 0.85)', { params: { feedback: 0.5 } });
  expect(heardAt(take, 1.1, 1.2)).toEqual([0.9, 0.3]);
});

test('with a clock, records from pulse to pulse, and stays in time', async () => {
  const clocked = { nodes: { clock: ['clock', { tempo: 240 }] }, cables: ['clock.beat > a.clock'] };
  const take = await loop('t >= 0.1 && t < 0.6', clocked);
  expect(heardAt(take, 0.7, 0.8, 1.2, 1.8)).toEqual([0, 0.3, 0.7, 0.3]);
});

test('ends a recording that fills its memory, and can be cleared', async () => {
  const cleared = {
    params: { 'max-time': 0.5 },
    nodes: { wipe: formula('t > 1.5') },
    cables: ['wipe > a.clear'],
  };
  expect(heardAt(await loop('1', cleared), 0.6, 1.3, 1.7)).toEqual([0.1, 0.3, 0]);
});

test('plays a saved loop, and hands it over with its overdub to be kept', async () => {
  const kept = [];
  const { services } = withFile(RATE / 4, (frame) => frame / RATE / 4, RATE / 2);
  const options = { services: { ...services, keepAudio: async (...call) => void kept.push(call) } };
  const take = await loop('t >= 0.6 && t < 0.7', { params: { file: 'f' }, options });
  expect(heardAt(take, 0.3, 1.15)).toEqual([0.15, 0.725]);
  const [[id, param, { channels, sampleRate }]] = kept;
  expect([kept.length, id, param, sampleRate, channels[0].length]).toEqual([1, 'a', 'file', RATE, RATE / 2]);
  expect([0.15, 0.3].map((time) => (4 * channels[1][time * RATE]).toFixed(3))).toEqual(['0.725', '0.150']);
});
