// An edit of a song that is playing is heard, and makes no click.
import { expect, test } from 'vitest';
import { RATE, renderWithEdits, rig } from '../../rig.ts';

const LEVEL = 0.5;
const EDIT = 0.304;
/** The steepest that a sine of this level gets, from one sample to the next. */
const slopeOf = (hertz) => (LEVEL * 2 * Math.PI * hertz) / RATE;
/** A fade or a glide of 3 ms adds this much. A click would add a hundred times more. */
const FADE = LEVEL / (0.003 * RATE);

const turn = (...change) => [[EDIT, (patch) => patch.turn(...change)]];
const after = (take) => take.slice(0.5, 0.7);

const notes = (clips) => ({
  nodes: {
    song: 'song',
    track: ['track', { clips, voices: 2 }],
    curve: ['automation', { points: 'at 0: 1' }],
    tone: ['vco', { wave: 'sine' }],
    shape: ['adsr', { sustain: 1, release: 0.05 }],
    struck: ['vca', { gain: 0 }],
    weighed: ['vca', { gain: 0 }],
    fader: ['vca', { gain: 0 }],
  },
  cables: [
    ...[
      'track.pitch > tone.pitch',
      'track.gate > shape',
      'shape > struck.gain',
      'track.velocity > weighed.gain',
    ],
    ...[
      'curve > fader.gain',
      'tone > struck',
      'struck > weighed',
      'weighed > fader',
      `fader > out * ${LEVEL}`,
    ],
  ],
});
const HELD = 'at 0 for 16: v127 A2:8';

test.each([
  ['a note is deleted', HELD, ['track', 'clips', 'at 0 for 16:'], 0],
  ['a note is moved away', HELD, ['track', 'clips', 'at 0 for 16: v127 @4 A2:8'], 0],
  ['a note is drawn under the playhead', 'at 0 for 16:', ['track', 'clips', HELD], 1],
  ['a note is transposed', 'at 0 for 16: v127 E2:8', ['track', 'clips', HELD], 1],
  ['a velocity is changed', HELD, ['track', 'clips', 'at 0 for 16: v32 A2:8'], 32 / 127],
  ['a clip is muted', HELD, ['track', 'clips', 'at 0 for 16 muted: v127 A2:8'], 0],
  ['a track is muted', HELD, ['track', 'mute', true], 0],
  ['a curve is moved', HELD, ['curve', 'points', 'at 0: 0.25'], 0.25],
  ['the tempo is raised', 'at 0 for 16: v127 A2:1.5', ['song', 'tempo', 600], 0],
])('%s', async (_, clips, change, share) => {
  const take = await renderWithEdits(notes(clips), 0.7, turn(...change));
  expect(after(take).amplitudeAt(110)).toBeCloseTo(LEVEL * share, 2);
  expect(take.slice(0.1).largestStep).toBeLessThan(slopeOf(110) + FADE);
});

const sine = Float32Array.from(
  { length: 4 * RATE },
  (_, n) => LEVEL * Math.sin((2 * Math.PI * 110 * n) / RATE),
);
const services = { loadAudio: async () => ({ sampleRate: RATE, channels: [sine] }) };

test.each([
  ['is moved', 'at 0.01 for 8: take', 1],
  ['is trimmed', 'at 0 for 8 trim 0.0045: take', 1],
  ['is turned down', 'at 0 for 8 gain -20: take', 0.1],
  ['is cut short', 'at 0 for 0.25: take; at 7 for 1: take', 0],
  ['is muted', 'at 0 for 8 muted: take', 0],
])('a clip of sound %s', async (_, clips, share) => {
  const song = {
    nodes: { song: ['song', { length: 8 }], track: ['audio-track', { clips: 'at 0 for 8: take' }] },
    cables: ['track > out'],
  };
  const take = await renderWithEdits(song, 0.7, turn('track', 'clips', clips), services);
  expect(take.slice(0.1, 0.3).amplitudeAt(110)).toBeCloseTo(LEVEL, 2);
  expect(after(take).amplitudeAt(110)).toBeCloseTo(LEVEL * share, 2);
  expect(take.slice(0.1).largestStep).toBeLessThan(slopeOf(110) + 3 * FADE);
});

// These change which files the track has, and so cross-fade, which takes a context that is running.
test.each([
  ['the clip that sounds is deleted', 'at 0 for 800: a', '', 0],
  ['a later clip is deleted', 'at 0 for 800: a; at 900 for 1: b', 'at 0 for 800: a', LEVEL],
  ['a later clip is added', 'at 0 for 800: b', 'at 0 for 800: b; at 900 for 1: a', LEVEL],
])('%s, and its file with it', async (_, before, clips, level) => {
  const steady = { sampleRate: 8000, channels: [new Float32Array(60 * 8000).fill(LEVEL)] };
  // As a file that has to be decoded, it is not there before the next program is.
  const loadAudio = () =>
    new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => resolve(steady))));
  const { across, turn } = await rig(
    {
      nodes: { song: ['song', { length: 1000 }], track: ['audio-track', { clips: before }] },
      cables: ['track > out'],
    },
    { services: { loadAudio } },
  );
  const take = await across(() => turn('track', 'clips', clips));
  expect(take.samples[0]).toBeCloseTo(LEVEL, 2);
  expect(take.samples.at(-1)).toBeCloseTo(level, 2);
  expect(take.largestStep).toBeLessThan(3 * FADE);
  expect(
    take.samples.reduce((a, b) => Math.min(a, b)),
    'no gap',
  ).toBeGreaterThan(level - 0.01);
});
