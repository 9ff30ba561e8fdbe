// Plays one script to an exported module, to exported C, and to a render, each of which gives interleaved stereo.
import { execFile } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { exportPatch } from '../../../audio/export/export-patch.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { planExcerpt, startExcerpt } from '../../../audio/render/excerpt.ts';
import { renderOffline } from '../../../audio/render/render.ts';
import { embeddedSamples } from '../../../audio/render/render-file.ts';
import { openPatch } from '../../../graph/files/open-patch.ts';

export const RATE = 48_000;
/** -80 dB of full scale is 1e-4. This is of the sound's own peak, and so stricter. */
export const TOLERANCE = 1e-4;

export type Order =
  | ['process', frames: number]
  | ['midi', ...data: number[]]
  | ['note', note: number, velocity: number]
  | ['set', id: string, value: number]
  | ['loop', loops: number]
  | ['transport', isPlaying: number, tempo: number, beat: number]
  | ['fix'];

async function open(text: string) {
  const opened = await openPatch(new Blob([text]), builtInNodes);
  if (opened.faults.length > 0) throw new Error(opened.faults[0].message);
  return opened;
}

/** Into a new folder within `parent`. */
export async function exportTo(parent: string, text: string, target, options = {}) {
  const opened = await open(text);
  const services = embeddedSamples(opened);
  const { files } = await exportPatch(opened.patch, {
    target,
    title: 'Test',
    rates: [RATE],
    services,
    ...options,
  });
  const folder = mkdtempSync(join(parent, `${target}-`));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const importModule = (folder: string) => import(/* @vite-ignore */ join(folder, 'index.mjs'));

const interleaved = ([left, right]: Float32Array[]) =>
  Float32Array.from({ length: 2 * left.length }, (_, at) => (at % 2 ? right : left)[at >> 1]);

function joined(parts: Float32Array[]) {
  const whole = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => {
    whole.set(part, start);
    return start + part.length;
  }, 0);
  return whole;
}

/** What both hosts play into the left input. The right gets its negative. */
export const inputAt = (frame: number) => (frame < 0 ? 0 : (frame % 100) / 256);

export async function playModule(folder: string, script: Order[], rate = RATE) {
  const patch = await (await importModule(folder)).create(rate);
  const blocks = [];
  let frame = 0;
  for (const [order, ...values] of script) {
    if (order === 'midi') patch.midi(values);
    if (order === 'note') patch.noteOn(...values);
    if (order === 'set') patch.set(...values);
    if (order === 'loop') patch.loop(values[0] === 1);
    if (order !== 'process') continue;
    const left = Float32Array.from({ length: values[0] }, () => inputAt(frame++));
    const sides = [left, left.map((sample) => -sample)];
    patch.process(sides, sides);
    blocks.push(interleaved(sides));
  }
  return { sound: joined(blocks), latency: patch.latency };
}

/** Rejects with what the program said, if it fails. */
export function execute(folder: string, [program, ...args]: string[], input = '', env = {}) {
  return new Promise<{ stdout: Buffer; stderr: string }>((done, fail) => {
    const options = {
      cwd: folder,
      encoding: 'buffer',
      maxBuffer: 2 ** 28,
      env: { ...process.env, ...env },
    } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) =>
      error ? fail(error) : done({ stdout, stderr: String(stderr) }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

export const floatsOf = (bytes: Uint8Array) => new Float32Array(Uint8Array.from(bytes).buffer);

export const STRICT = '-std=c99 -pedantic -Wall -Wextra -Werror';

export const buildHost = (folder: string, compiler = `gcc -O0 ${STRICT}`) =>
  execute(folder, [
    ...compiler.split(' '),
    '-I.',
    'patch.c',
    resolve('test/fixtures/exports/host.c'),
    '-lm',
    '-o',
    'host',
  ]);

export const scriptText = (script: Order[]) =>
  script
    .map(([order, ...values]) =>
      [order, ...(order === 'set' ? [] : ['-']), ...values, 0, 0, 0].slice(0, 5).join(' '),
    )
    .join('\n');

export async function playC(folder: string, script: Order[], rate = RATE, ...more: string[]) {
  const { stdout, stderr } = await execute(folder, ['./host', `${rate}`, ...more], scriptText(script));
  return { sound: floatsOf(stdout), latency: Number(stderr) };
}

export const framesIn = (script: Order[]) =>
  script.reduce((sum, [order, frames]) => sum + (order === 'process' ? frames : 0), 0);

/** The script's MIDI goes to a render, each message `delay` frames after its place. */
export async function render(text: string, script: Order[], { rate = RATE, delay = 0 } = {}) {
  const opened = await open(text);
  const messages = script.flatMap(([order, ...data], at) =>
    order === 'midi'
      ? { time: (framesIn(script.slice(0, at)) + delay) / rate, message: { type: 'midi', data } }
      : [],
  );
  const options = { host: embeddedSamples(opened), seconds: framesIn(script) / rate, sampleRate: rate };
  if (messages.length > 0) {
    const buffer = await renderOffline(opened.patch, { ...options, messages });
    return interleaved([buffer.getChannelData(0), buffer.getChannelData(1)]);
  }
  // The way of `inkpatch render`.
  const { blocks } = await startExcerpt(opened.patch, await planExcerpt(opened.patch, options), options);
  const parts = [];
  for await (const block of blocks) parts.push(interleaved(block));
  return joined(parts);
}

/** So many frames, in blocks of awkward sizes. */
export function ragged(frames: number): Order[] {
  const sizes = [1, 127, 64, 1000, 0, 129, 4096, 37];
  const script: Order[] = [];
  for (let left = frames; left > 0; left -= script.at(-1)[1])
    script.push(['process', Math.min(left, sizes[script.length % sizes.length])]);
  return script;
}

export const peakOf = (sound: Float32Array) =>
  sound.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** The largest difference, as a share of the expected peak. It is NaN for sounds of unequal lengths. */
export const errorOf = (sound: Float32Array, expected: Float32Array) =>
  sound.length === expected.length
    ? peakOf(sound.map((sample, at) => sample - expected[at])) / (peakOf(expected) || 1e-30)
    : Number.NaN;

export const leftOf = (sound: Float32Array) => sound.filter((_, at) => at % 2 === 0);

/** The frames in which the left side rises from zero. */
export const onsetsOf = (sound: Float32Array) =>
  [...leftOf(sound)].flatMap((sample, at, all) => (sample > 0 && !(all[at - 1] > 0) ? at : []));
