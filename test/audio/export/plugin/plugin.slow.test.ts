import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { USUAL_RATES } from '../../../../audio/export/target.ts';
import { wavHeader } from '../../../../audio/files/encode/wav.ts';
import { decodeWav } from '../../../../audio/files/wav.ts';
import { pluginTools } from '../../../../scripts/plugin-tools.mjs';
import { scratchFolder } from '../../../src/cli/run.ts';
import { scanPlugins } from '../../../support/plugin-hosts.ts';
import {
  errorOf,
  execute,
  exportTo,
  floatsOf,
  inputAt,
  leftOf,
  onsetsOf,
  RATE,
  render,
  scriptText,
  TOLERANCE,
} from '../hosts.ts';
import { HOSTILE, hostileKnobs, signalOf } from '../patches.ts';

const scratch = scratchFolder(afterAll);

/** An effect with all that a plug-in can have, each at a level that tells it from the others. */
const EVERYTHING = signalOf(
  {
    mic: 'microphone',
    keys: ['keyboard', { voices: 1 }],
    beats: ['knob', { value: 0, min: 0, max: 0.2 }],
    cutoff: ['knob', { value: 0.5, min: 100, max: 10_000, curve: 'exponential' }],
    clock: 'clock',
    pulse: ['vca', { gain: 0 }],
    filter: 'svf',
  },
  'mic > out',
  'keys.gate > out * 0.5',
  'keys.bend > out * 0.1',
  'clock.beat > pulse',
  'beats > pulse.gain',
  'pulse > out',
  'cutoff > filter.cutoff',
).replace('</svg>', () => `${hostileKnobs().join('')}</svg>`);

async function build(text: string, options) {
  const folder = await exportTo(scratch, text, 'plugin', options);
  const { stderr } = await execute(folder, ['make', '-j2']);
  expect(stderr).not.toMatch(/^(patch\.[ch]|plugin\.cpp|DistrhoPluginInfo\.h).*warning/m);
  const bundle = (extension) =>
    `bin/${readdirSync(join(folder, 'bin')).find((name) => name.endsWith(extension))}`;
  const found = await scanPlugins(folder, [bundle('.vst3'), bundle('.clap'), 'bin']);
  return { folder, clap: bundle('.clap'), ...found };
}

async function inLv2file({ folder, uri }, frames: number, rate: number, ...flags: string[]) {
  const samples = Float32Array.from({ length: 2 * frames }, (_, at) => inputAt(at >> 1) * (at % 2 ? -1 : 1));
  const header = wavHeader({ sampleRate: rate, channelCount: 2, bits: 32 }, frames);
  writeFileSync(join(folder, 'in.wav'), Buffer.concat([header, Buffer.from(samples.buffer)]));
  await execute(folder, ['lv2file', '-i', 'in.wav', '-o', 'out.wav', ...flags, uri], '', {
    LV2_PATH: join(folder, 'bin'),
  });
  return decodeWav(new Uint8Array(readFileSync(join(folder, 'out.wav'))).buffer).channels;
}

let effect: Awaited<ReturnType<typeof build>>;

/** In one of the two small hosts of test/fixtures/exports. */
async function inHost(format: string, ...script) {
  const name = basename(effect.clap, '.clap');
  const binary = format === 'clap' ? effect.clap : `bin/${name}.lv2/${name}.so`;
  const { stdout, stderr } = await execute(
    effect.folder,
    [`./${format}-host`, `${RATE}`, binary],
    scriptText(script),
  );
  return { sound: floatsOf(stdout), latency: Number(stderr) };
}

beforeAll(async () => {
  effect = await build(EVERYTHING, { title: HOSTILE, earlierParameters: ['gone', 'cutoff'] });
  const headers = `-I${pluginTools()['dpf-source']}/distrho/src`;
  for (const host of ['clap-host', 'lv2-host'])
    await execute(effect.folder, [
      'gcc',
      headers,
      resolve(`test/fixtures/exports/${host}.c`),
      '-ldl',
      '-o',
      host,
    ]);
}, 300_000);

test("hosts accept it, and a stranger's title and labels stay text", () => {
  expect(effect.ardour).toMatch(/category="Fx.*n_inputs="2"/s);
  expect(effect.qtractor).toMatch(/^CLAP\|.*\|2:2\|1:0\|/m);
  expect(effect.lv2).toContain('$(shell touch hacked)');
  expect(existsSync(join(effect.folder, 'hacked'))).toBe(false);
});

test('parameters keep their places, and have names, ranges and units', () => {
  const symbols = Array.from(effect.lv2.matchAll(/Symbol: +(\S+)/g), ([, symbol]) => symbol);
  const own = symbols.filter((symbol) => !symbol.startsWith('lv2_'));
  expect(own.slice(0, 5)).toEqual(['gone', 'cutoff', 'beats', '__proto__', 'a_b']);
  expect(new Set(own).size).toBe(8);
  expect(effect.lv2).toMatch(/Name: +cutoff\s+Minimum: +100\.0+\s+Maximum: +10000\.0+\s+Default: +1000\./);
  const bundle = join(effect.folder, effect.clap.replace(/clap$/, 'lv2'));
  const turtle = readdirSync(bundle).filter((name) => name.endsWith('.ttl'));
  expect(turtle.map((name) => readFileSync(join(bundle, name))).join()).toMatch(/"cutoff"[^\]]*unit:hz/);
});

test('in lv2file, audio goes through as late as it says, and a parameter is heard', async () => {
  expect(effect.lv2).toMatch(/Has latency: +yes/);
  const [left, right] = await inLv2file(effect, 4000, RATE, '-b', '100', '-p', 'beats:0.125');
  expect(
    errorOf(
      left,
      left.map((_, at) => 0.125 + inputAt(at - 128)),
    ),
  ).toBeLessThan(1e-6);
  expect(
    errorOf(
      right,
      right.map((_, at) => 0.125 - inputAt(at - 128)),
    ),
  ).toBeLessThan(1e-6);
});

test.each(['clap', 'lv2'])(
  'as %s, a note starts at its exact sample, the pedal holds it, and the wheel bends it',
  async (format) => {
    const { sound, latency } = await inHost(
      format,
      ['process', 512],
      ...[
        ['offset', 301],
        ['midi', 0x90, 60, 100],
        ['midi', 0xb0, 64, 127],
        ['process', 512],
      ],
      ...[
        ['midi', 0x80, 60, 0],
        ['midi', 0xe0, 127, 127],
        ['process', 2000],
      ],
    );
    expect(latency).toBe(128);
    expect(onsetsOf(sound)).toEqual([512 + 301 + latency]);
    expect(sound.at(-1)).toBeCloseTo(0.5 + 0.1, 5);
  },
);

test.each(['clap', 'lv2'])("as %s, a clock follows the host's tempo and position", async (format) => {
  const blocks = Array.from({ length: 60 }, (_, block) => [
    ['transport', 1, 240, 6.75 + block / 24],
    ['process', 500],
  ]);
  const { sound, latency } = await inHost(format, ['set', '2', 0.2], ...blocks.flat());
  expect(onsetsOf(sound)).toEqual([3000, 15_000, 27_000].map((frame) => frame + latency));
});

test('a CLAP saves a value with its state', async () => {
  const { sound } = await inHost('clap', ['set', '2', 0.15], ['process', 1], ['restore'], ['process', 100]);
  expect(sound.at(-1)).toBeCloseTo(0.15, 5);
});

test('an example in lv2file equals its render, at two rates', async () => {
  const text = readFileSync('public/patches/first-tone.svg', 'utf8');
  const plugin = await build(text, { rates: USUAL_RATES });
  for (const rate of [44_100, 96_000]) {
    const [left] = await inLv2file(plugin, 20_000, rate);
    expect(errorOf(left, leftOf(await render(text, [['process', 20_000]], { rate })))).toBeLessThan(
      TOLERANCE,
    );
  }
});
