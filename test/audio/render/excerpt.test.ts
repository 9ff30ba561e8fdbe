import { describe, expect, test } from 'vitest';
import { stemsOf } from '../../../audio/render/stems.ts';
import { sketch } from '../../../audio/testing/sketch.ts';
import { openWithTypes } from '../../../src/player/open.ts';
import { renderPatch } from '../../../src/player/render-patch.ts';

const RATE = 8000;

const render = async (patch, options = {}) =>
  (await renderPatch(sketch(patch), { sampleRate: RATE, ...options })).getChannelData(0);

const rises = (samples) =>
  [...samples].flatMap((sample, index) => (sample > (samples[index - 1] ?? 0) ? [index] : []));

/** The gates of two tracks are the sound, at 120 beats a minute. */
const gates = (a, b = '', song = {}) => ({
  nodes: { song: ['song', song], a: ['track', { clips: a, voices: 1 }], b: ['track', { clips: b }] },
  cables: ['a.gate > out * 0.5', 'b.gate > out * 0.25'],
});

describe('with no length', () => {
  test('a song renders once to its end, whatever its loop, and any other patch for ten seconds', async () => {
    const sound = await render(gates('at 0: C4 . . C4', '', { loop: true, 'loop-end': 2 }));
    expect(rises(sound)).toEqual([0, 1.5 * RATE]);
    expect(sound.length / RATE).toBeCloseTo(2.01, 3);
    expect(await render({ nodes: { osc: 'vco' }, cables: ['osc > out'] })).toHaveLength(10 * RATE);
  });

  test('an echo is kept across its gaps, until it is 80 dB down', async () => {
    const { nodes } = gates('at 0 for 1: C4:0.5');
    const sound = await render({
      nodes: { ...nodes, late: ['delay', { time: 1 }] },
      cables: ['a.gate > late * 0.5', 'late > late * 0.1', 'late > out'],
    });
    // The repeats are at 0.5, 0.05, 0.005 and 0.0005, a second apart, and last for a quarter of one.
    expect(sound.length / RATE).toBeCloseTo(4.3, 0);
    expect(sound[4.2 * RATE]).toBeCloseTo(0.0005, 5);
  });

  test('a drone is faded out over two seconds', async () => {
    const { nodes } = gates('at 0: C4:2');
    const sound = await render({ nodes: { ...nodes, osc: 'vco' }, cables: ['osc > out * 0.5'] });
    const peak = (from, to) => Math.max(...sound.subarray(from * RATE, to * RATE).map(Math.abs));
    expect(sound).toHaveLength(3 * RATE);
    expect(peak(0.9, 1)).toBeGreaterThan(0.4);
    expect(peak(2.9, 3)).toBeLessThan(0.002);
  });
});

describe('a range', () => {
  const tune = {
    nodes: { ...gates('at 0: C4 E4 G4 C5').nodes, osc: 'vco', amp: ['vca', { gain: 0 }], room: 'reverb' },
    cables: ['a.pitch > osc.pitch', 'osc > amp', 'a.gate > amp.gain * 0.2', 'amp > room', 'room > out'],
  };

  test('is that part of the whole, with what rings into it', async () => {
    const whole = await render(tune);
    expect(await render(tune, { from: 1.25 })).toEqual(whole.subarray(1.25 * RATE));
    expect(await render(tune, { from: 0.5, seconds: 1 })).toEqual(whole.subarray(0.5 * RATE, 1.5 * RATE));
  });

  test('stops the song before the note on which it ends', async () => {
    const sound = await render(gates('at 0: C4:0.5 . C4 . C4 . C4'), { from: 0.5, until: 1.5 });
    expect(rises(sound)).toEqual([0, RATE / 2]);
  });

  test('an hour in has each note on its sample', async () => {
    const song = gates('at 0 for 9000 loop 1: C4:0.5', '', { tempo: 133 });
    const expected = [7981, 7982, 7983].map((beat) => Math.round((beat * 60 * RATE) / 133) - 3600.25 * RATE);
    expect(rises(await render(song, { from: 3600.25, seconds: 1.5 }))).toEqual(expected);
  });

  test.each([
    [{ from: 2 }, 'The song ends at 2 s'],
    [{ from: -1 }, 'cannot start at -1'],
    [{ from: 1, until: 1 }, 'must be after the start'],
    [{ until: 1, seconds: 1 }, 'not both'],
    [{ track: 'osc' }, 'no track "osc"'],
  ])('%o is refused', (options, message) => expect(render(tune, options)).rejects.toThrow(message));
});

describe('stems', () => {
  test('are as long as the mix, and add up to it', async () => {
    const song = gates('at 0: C4 . C4', 'at 0: . C4:3');
    const [mix, a, b] = await Promise.all([undefined, 'a', 'b'].map((track) => render(song, { track })));
    expect([rises(a), rises(b)]).toEqual([[0, RATE], [RATE / 2]]);
    expect(a.map((sample, index) => sample + b[index])).toEqual(mix);
  });

  test('have names that are safe for files, and differ', async () => {
    const labels = { a: '../Bass/1', b: 'bass 1', c: 'NUL', d: '…', e: 'Flöte' };
    const nodes = { ...Object.fromEntries(Object.keys(labels).map((id) => [id, 'track'])), f: 'automation' };
    const text = sketch({ nodes, cables: [] }).replace(
      /id="([a-e])"/g,
      (all, id) => `${all} data-label="${labels[id]}"`,
    );
    const names = stemsOf((await openWithTypes(text)).patch).map(({ name }) => name);
    expect(names).toEqual(['Bass-1', 'bass-1-2', 'NUL-2', 'd', 'Flöte']);
  });
});
