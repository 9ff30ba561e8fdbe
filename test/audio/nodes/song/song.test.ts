import { describe, expect, test } from 'vitest';
import { record } from '../../../../audio/testing/index.ts';

const RATE = 8000;
const set = (time, name, value, node = 'song') => ({ time, node, message: { type: 'set', name, value } });
const midi = (time, ...data) => ({ time, message: { type: 'midi', data } });

/** What one output carries, with its voices summed. */
async function heard(nodes, port, options = {}, scale = 1 / 128) {
  const sketch = {
    nodes: { song: 'song', ...nodes },
    cables: [`${port} > out * ${scale}`, ...(options.cables ?? [])],
  };
  const take = await record(sketch, { seconds: 2.5, sampleRate: RATE, ...options });
  expect([...take.statuses]).toEqual([]);
  return Array.from(take.samples, (sample) => sample / scale);
}

const rises = (samples) =>
  samples.flatMap((sample, index) => (sample > (samples[index - 1] ?? 0) ? [index] : []));
const track = (clips, more) => ({ t: ['track', { clips, voices: 1, ...more }] });

describe('a track', () => {
  test('starts each note on its nearest sample, through tempo changes', async () => {
    const song = ['song', { tempo: 133, tempos: 'at 1.5: 77.7' }];
    const gate = await heard({ song, ...track('at 0: C4:1/3 C4 D4 E4:0.75 F4 G4') }, 't.gate');
    const seconds = (beat) => (Math.min(beat, 1.5) * 60) / 133 + (Math.max(beat - 1.5, 0) * 60) / 77.7;
    expect(rises(gate)).toEqual(
      [0, 1 / 3, 2 / 3, 1, 1.75, 2.5].map((beat) => Math.round(seconds(beat) * RATE)),
    );
  });

  test('gives each note of a chord a voice, and one key two', async () => {
    const nodes = track('at 0: v127 C5+E5:2 @1 v64 C5:2', { voices: 5 });
    const [gate, pitch] = [await heard(nodes, 't.gate'), await heard(nodes, 't.pitch')];
    expect([gate[2000], gate[6000], gate[10_000], gate[13_000]]).toEqual([2, 3, 1, 0]);
    expect([pitch[2000], pitch[6000]]).toEqual([3 + 7, 3 + 7 + 3]);
  });

  test('after a seek, holds the notes and controllers that it would have', async () => {
    const nodes = track('at 0 for 200: pedal=127 bend-range=12 bend=8191 volume=50 A5 @101 pedal=0');
    const messages = [set(0.5, 'seek', 100), set(1.5, 'seek', 50), set(2, 'pause', 1)];
    const gate = await heard(nodes, 't.gate', { messages });
    expect([0.75, 1.25, 1.75, 2.25].map((time) => gate[time * RATE])).toEqual([1, 0, 1, 0]);
    const from = { messages: [set(0, 'seek', 60)], seconds: 0.1 };
    expect((await heard(nodes, 't.pitch', from))[0]).toBe(24);
    expect((await heard(nodes, 't.level', from))[0]).toBe(0.25);
  });

  test('is silent while another is soloed', async () => {
    const nodes = { ...track('at 0: C4'), other: ['track', { solo: true }] };
    expect(rises(await heard(nodes, 't.gate'))).toEqual([]);
  });
});

describe('a song', () => {
  test('loops with no drift, and strikes a note that fills the loop each time', async () => {
    const song = ['song', { tempo: 700, loop: true, 'loop-start': 1, 'loop-end': 2 }];
    const starts = rises(await heard({ song, ...track('at 1: C4') }, 't.gate'));
    expect(starts).toEqual(
      Array.from({ length: 29 }, (_, index) => Math.round(((index + 1) * 60 * RATE) / 700)),
    );
  });

  test('pulses on each bar of each metre, and stops at its end', async () => {
    const song = ['song', { tempo: 480, metres: 'at 4: 7/8', length: 14 }];
    expect(rises(await heard({ song }, 'song.bar'))).toEqual([0, 4000, 7500, 11_000]);
  });

  test('counts in with the metronome before it plays', async () => {
    const messages = [set(0, 'count-in', 4), set(0, 'seek', 0)];
    const sound = await heard(track('at 0: C4'), 't.gate', { messages }, 1);
    const isLoud = (from) => sound.slice(from, from + 100).some((sample) => Math.abs(sample) > 0.1);
    expect([0, 2000, 4000, 6000, 12_000].map(isLoud)).toEqual([true, false, true, false, true]);
    expect(sound.indexOf(1)).toBe(16_000);
  });

  test('sends its clock, and after a seek its position', async () => {
    const sent = [];
    const services = { sendMidi: (data) => sent.push(...data) };
    const messages = [set(0.49, 'seek', 100), set(0.74, 'pause', 1)];
    await heard({ sync: 'sync-out' }, 'song.beat', { messages, services });
    const ticks = (count) => Array(count).fill(0xf8);
    // Beat 100 is sixteenth 400, which is 16 + 3 × 128.
    expect(sent).toEqual([0xfa, ...ticks(24), 0xfc, 0xf2, 16, 3, 0xfb, ...ticks(12), 0xfc]);
  });

  test('follows a MIDI clock from its song position', async () => {
    // 150 beats a minute from beat 8, with two milliseconds of jitter.
    const ticks = Array.from({ length: 140 }, (_, index) =>
      midi(0.1 + index / 60 + (index % 3) / 1000, 0xf8),
    );
    const messages = [midi(0, 0xf2, 32, 0), midi(0.05, 0xfb), ...ticks];
    const nodes = { sync: 'sync-in', ...track('at 8 for 6 loop 1: C4:0.5') };
    const starts = rises(await heard(nodes, 't.gate', { messages }));
    expect(starts).toHaveLength(6);
    for (const [beat, start] of starts.entries())
      expect(Math.abs(start / RATE - 0.101 - beat * 0.4)).toBeLessThan(0.004);
  });
});

test('after a seek, a sequencer that a clock or a divider drives is on the step that it would have reached', async () => {
  const steps = (count) => [
    'stepper',
    { patterns: Array.from({ length: count }, (_, step) => step + 1).join(' ') },
  ];
  const nodes = {
    clock: ['clock', { follow: true, tempo: 33 }],
    third: ['divider', { by: 3 }],
    fast: steps(7),
    slow: steps(5),
  };
  const options = {
    cables: ['clock > fast', 'song.beat > third', 'third > slow'],
    messages: [set(0.5, 'seek', 100.2)],
  };
  // Beat 100.2 is late in sixteenth 400, and 0.4 s on it is beat 101, in sixteenth 404. Both are in the 34th three beats.
  const fast = await heard(nodes, 'fast', options);
  expect([fast[4010], fast[7300]]).toEqual([(400 % 7) + 1, (404 % 7) + 1]);
  const slow = await heard(nodes, 'slow', options);
  expect([slow[4010], slow[7300], slow[11_300]]).toEqual([(33 % 5) + 1, (33 % 5) + 1, (34 % 5) + 1]);
});

test('automation is straight, stepped, curved or exponential', async () => {
  const points = 'at 1: 10; at 2: 20 step; at 3: 4 curve 0.5; at 4: 64';
  const at = (samples) => [0, 1.5, 2.9, 3, 3.5, 4.5].map((beat) => Number(samples[beat * 4000].toFixed(1)));
  // Halfway through, a curve of 0.5 has gone 1 / (1 + 16 ** 0.5) of the way.
  expect(at(await heard({ a: ['automation', { points, base: 1 }] }, 'a'))).toEqual([9, 14, 19, 3, 15, 63]);
  expect(at(await heard({ a: ['automation', { points, scale: 'exponential' }] }, 'a'))).toEqual([
    10, 14.1, 20, 4, 7, 64,
  ]);
});

describe('an audio track', () => {
  const ramp = (sign) => Float32Array.from({ length: RATE }, (_, index) => (sign * index) / RATE);
  const services = {
    loadAudio: async (id) => ({ sampleRate: RATE, channels: [ramp(id === 'up' ? 1 : -1)] }),
  };
  const play = (clips, more = {}, options = {}) =>
    heard({ a: ['audio-track', { clips }], ...more }, 'a', { services, ...options }, 1);

  test('plays its files sample for sample, through a change of tempo', async () => {
    const song = ['song', { tempos: 'at 1.3: 91' }];
    const sound = await play('at 1 for 2: up', { song });
    expect(sound.slice(4000, 4000 + RATE)).toEqual([...ramp(1)]);
  });

  test('trims, fades, loops and overlaps', async () => {
    const sound = await play(
      'at 0 for 2 loop 1 trim 0.25 gain -6: up; at 1.5 for 2 fade-in 0.5 fade-out 0.25: down',
    );
    const half = 10 ** (-6 / 20);
    expect(sound[1000]).toBeCloseTo(0.375 * half, 4);
    expect(sound[7000]).toBeCloseTo(0.625 * half - 0.125 * 0.25, 4);
    expect(sound[13_000]).toBeCloseTo(-0.875 * 0.5, 4);
  });

  test('picks up in the middle of a clip after a seek, with no click', async () => {
    const sound = await play('at 0 for 2: up', {}, { messages: [set(0.1, 'seek', 1.5)] });
    expect(sound[1600]).toBeCloseTo(0.85, 3);
    expect(Math.abs(sound[801] - sound[799])).toBeLessThan(0.001);
  });
});

test('sends and receives sound as cables do, whatever their voices', async () => {
  const nodes = {
    many: ['voices', { count: 4 }],
    one: ['knob', { value: 1 }],
    a: ['send', { name: 'Echo' }],
    b: ['send', { name: 'echo' }],
    echo: ['receive', { name: 'echo' }],
    relay: ['send', { name: 'all' }],
    all: ['receive', { name: 'all' }],
  };
  const cables = ['many > a', 'one > b * 10', 'echo > relay * 2'];
  expect((await heard(nodes, 'all', { cables, seconds: 0.1 }))[0]).toBe(2 * (0 + 1 + 2 + 3 + 10));
});
