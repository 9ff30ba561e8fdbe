// Plays every file of the library, and measures it.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { QUANTUM } from '../../../audio/dsp/memory-map.ts';
import { JobList } from '../../../audio/dsp/runner/jobs.ts';
import { startRender } from '../../../audio/render/render.ts';
import { record } from '../../../audio/testing/record.ts';
import { cents, decibels, Take } from '../../../audio/testing/take.ts';
import { catalogue } from '../../../src/library/catalogue.ts';
import { renderPatch } from '../../../src/player/index.ts';
import { node } from '../../support/patches.ts';
import { down, HEADROOM, midi, onKeys, patchIn, up } from './play.ts';

const EVERY_C = [24, 36, 48, 60, 72, 84, 96];
/** Each run is in octaves, so that what is left of one note lies on the harmonics of the next. */
const SWEEP = [...EVERY_C, ...EVERY_C.slice(1).map((key) => key - 6)];
const hertzOf = (key: number) => 440 * 2 ** ((key - 69) / 12);

const part = (take, from: number, to: number) => [take, take.right].map((side) => side.slice(from, to));

/** Of the loudest fifth of a second, in both channels. */
function levelOf([left, right]) {
  const step = 2400;
  const energies = new Float64Array(Math.ceil(left.samples.length / step));
  for (let at = 0; at < left.samples.length; at++)
    energies[Math.floor(at / step)] += left.samples[at] ** 2 + right.samples[at] ** 2;
  const fifths = energies.map((_, at) => energies.subarray(at, at + 4).reduce((sum, part) => sum + part));
  return decibels(HEADROOM * Math.sqrt(Math.max(...fifths) / (8 * step)));
}

/** In mono, and at a lower rate that still has 32 samples a cycle, which makes a spectrum quicker. */
function coarsely([left, right], hertz: number) {
  const step = 2 ** Math.max(0, Math.floor(Math.log2(left.sampleRate / hertz / 32)));
  const samples = new Float32Array(Math.ceil(left.samples.length / step));
  for (let at = 0; at < left.samples.length; at++)
    samples[Math.floor(at / step)] += left.samples[at] + right.samples[at];
  return new Take(samples, left.sampleRate / step);
}

/**
 * How far the strongest of a note's first harmonics is from its place, in cents. It takes the mean frequency within
 * a whole tone, as vibrato and detuned copies leave no single peak.
 */
function tuningOf(sides, hertz: number) {
  const { amplitudes, binWidth } = coarsely(sides, hertz).slice(0.03).spectrum();
  const bands = [1, 2, 3, 4].map((harmonic) => {
    let [power, moment] = [0, 0];
    const [low, high] = [0.89, 1.12].map((edge) => (edge * harmonic * hertz) / binWidth);
    for (let bin = Math.ceil(low); bin < high; bin++) {
      power += amplitudes[bin] ** 2;
      moment += amplitudes[bin] ** 2 * bin * binWidth;
    }
    return { power, error: cents(moment / power, harmonic * hertz) };
  });
  const strongest = bands.reduce((a, b) => (b.power > a.power ? b : a));
  // An octave too high, it would have no odd harmonics.
  expect((bands[0].power + bands[2].power) / strongest.power).toBeGreaterThan(0.01);
  return strongest.error;
}

function loudnessByFfmpeg(buffer) {
  const [left, right] = [0, 1].map((channel) => buffer.getChannelData(channel));
  const input = Float32Array.from({ length: 2 * left.length }, (_, at) => (at % 2 ? right : left)[at >> 1]);
  const flags = '-nostats -f f32le -ar 48000 -ac 2 -i - -af ebur128 -f null -'.split(' ');
  const report = String(spawnSync('ffmpeg', flags, { input: new Uint8Array(input.buffer) }).stderr);
  return Number(/Integrated loudness:\s+I:\s+(\S+) LUFS/.exec(report)[1]);
}

/** When the first block begins in which the patch is asleep. */
async function secondsUntilAsleep(text: string, messages) {
  const { blocks } = await startRender(patchIn(text), { seconds: 60, messages });
  const { run } = JobList.prototype;
  let [jobs, frames] = [0, 0];
  JobList.prototype.run = function (...args) {
    // A slow signal, such as an LFO that keeps its place, is worked out at one frame or a few, and from frame 1.
    const [, , from, to] = args;
    if (from === 0 && to === QUANTUM) jobs += this.count;
    run.apply(this, args);
  };
  onTestFinished(() => {
    JobList.prototype.run = run;
  });
  for await (const [{ length }] of blocks) {
    // Now and then an LFO is worked out in full too. Anything that is awake runs in every quantum.
    if (jobs < length / QUANTUM / 4) return frames / 48_000;
    [jobs, frames] = [0, frames + length];
  }
  return Number.NaN;
}

describe.each(catalogue)('$name', async (file) => {
  const text = await onKeys(file);
  const play = (seconds, ...messages) => record(text, { seconds, messages });
  const [isPitched, isKit, isEffect] = ['instrument', 'kit', 'effect'].map((role) => file.role === role);
  const middle = isKit ? 38 : 60;
  const testIf = (applies, name, run) => applies && test(name, run);

  test('plays its phrase between -23 and -15 LUFS, and does not clip', async () => {
    const buffer = await renderPatch(readFileSync(`public/library/${file.id}.svg`, 'utf8'), { seconds: 10 });
    expect(Math.abs(loudnessByFfmpeg(buffer) + 19)).toBeLessThan(4);
    for (const side of [0, 1]) expect(new Take(buffer.getChannelData(side), 48_000).peak).toBeLessThan(0.95);
  });

  test('leaves nothing but its LFOs running once it is silent', async () => {
    const keys = isKit ? [36, 38, 39, 45, 46, 49, 51, 56, 63, 70, 76] : [48, 52, 55, 59, 62, 65, 69, 72];
    const notes = keys.flatMap((key, index) => [down(index / 50, key), up(0.5, key)]);
    expect(await secondsUntilAsleep(text, notes)).toBeGreaterThan(0.5);
  });

  testIf(!isEffect, 'is 5 dB softer or more at a third of the velocity', async () => {
    const levelAt = async (velocity) => levelOf(part(await play(1, down(0, middle, velocity)), 0, 1));
    const [soft, hard] = [await levelAt(40), await levelAt(120)];
    expect(hard - soft).toBeGreaterThan(5);
    expect(soft).toBeGreaterThan(-55);
  });

  testIf(!isEffect, 'does not clip on four keys at full force', async () => {
    const keys = isKit ? [36, 38, 42, 49] : [48, 55, 60, 64];
    const take = await play(1.5, ...keys.map((key) => down(0, key, 127)));
    expect(HEADROOM * Math.max(take.peak, take.right.peak)).toBeLessThan(1);
  });

  testIf(isKit, "sounds each of General MIDI's drums", async () => {
    for (let key = 35; key <= 81; key++)
      expect(levelOf(part(await play(0.2, down(0, key, 127)), 0, 0.2)), `key ${key}`).toBeGreaterThan(-48);
  });

  testIf(isKit, 'tunes a tom by a bend, and picks no other drum', async () => {
    const [bent, plain] = [
      await play(0.4, midi(0, 0xe0, 0, 0), down(0.1, 48)),
      await play(0.4, down(0.1, 48)),
    ];
    // Two keys down from this tom is the open hi-hat.
    expect(12 * Math.log2(bent.slice(0.2).pitch() / plain.slice(0.2).pitch())).toBeCloseTo(-2, 0);
  });

  testIf(isPitched, 'is within 10 cents of its note and 8 dB of one level, from C1 to C7', async () => {
    const startOf = (index) => 3.5 * index;
    const lengthOf = (key) => (key < 48 ? 2.8 : 1.4);
    const notes = SWEEP.flatMap((key, index) => [
      down(startOf(index), key),
      up(startOf(index) + lengthOf(key), key),
    ]);
    const take = await play(startOf(SWEEP.length), ...notes);
    const levels = SWEEP.map((key, index) => {
      const sides = part(take, startOf(index), startOf(index) + lengthOf(key));
      expect.soft(Math.abs(tuningOf(sides, hertzOf(key))), `key ${key}`).toBeLessThan(10);
      return levelOf(sides);
    });
    expect(Math.max(...levels) - Math.min(...levels), String(levels.map(Math.round))).toBeLessThan(8);
  });

  testIf(isPitched, 'follows a bend while the note sounds', async () => {
    const take = await play(1.4, down(0, 60), midi(0.05, 0xe0, 0x7f, 0x7f));
    expect(Math.abs(tuningOf(part(take, 0, 1.4), hertzOf(62)))).toBeLessThan(10);
  });

  testIf(file.role === 'unpitched', 'is changed by a bend', async () => {
    const [bent, plain] = [await play(0.5, midi(0, 0xe0, 0, 0), down(0, 62)), await play(0.5, down(0, 62))];
    expect(bent.distanceTo(plain)).toBeGreaterThan(plain.peak / 50);
  });

  testIf(!isEffect && !isKit, 'rings on under the pedal as under a held key', async () => {
    const tap = [down(0, 60), up(0.05, 60)];
    const [held, pedalled] = [await play(1.5, down(0, 60)), await play(1.5, midi(0, 0xb0, 64, 127), ...tap)];
    const tail = (take) => decibels(take.slice(0.4).rms);
    expect(tail(pedalled)).toBeCloseTo(tail(held), 1);
    expect(tail(held) - tail(await play(1.5, ...tap))).toBeGreaterThan(1);
  });
});

test.each(['grand-piano', 'drum-kit', 'sub-bass', 'supersaw', 'dub-echo'])(
  'the loudness node is within 0.3 LU of FFmpeg on the phrase of %s',
  async (id) => {
    const text = readFileSync(`public/library/${id}.svg`, 'utf8');
    const reading = `${node('meter', 'loudness')}
      <path data-elementtype="connector" data-from="meter" data-from-port="integrated" data-to="speakers" data-amount="-0.01"/>`;
    const metered = text
      .replace('data-to="speakers"', 'data-to="meter"')
      .replace(/<\/svg>\s*$/, `${reading}</svg>`);
    const lufs = -100 * (await renderPatch(metered, { seconds: 10 })).getChannelData(0).at(-1);
    expect(Math.abs(lufs - loudnessByFfmpeg(await renderPatch(text, { seconds: 10 })))).toBeLessThan(0.3);
  },
);
