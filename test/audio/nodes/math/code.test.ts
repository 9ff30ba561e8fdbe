import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { optimize } from 'svgo';
import { describe, expect, test } from 'vitest';
import { code } from '../../../../audio/nodes/math/code.ts';
import { record } from '../../../../audio/testing/index.ts';
import { sketch } from '../../../../audio/testing/sketch.ts';
import { Patch } from '../../../../graph/patch.ts';
import { parseSvg } from '../../../../graph/svg/parse.ts';
import { brokenPrograms, programs, SCALE } from './programs.ts';

const { mistakeIn } = code.params.source.language;
const typeOf = (source) => code.derive({ source }, undefined);
const play = (source, params = {}, options = {}) =>
  record(
    { nodes: { it: ['code', { source, ...params }] }, cables: ['it > out'] },
    { seconds: 0.05, ...options },
  );
/** The `output` node's own level scales all that is heard. */
const unit = async () => (await play('out one = 0.5')).at(0.01) * 2;

/** A longer run is `FUZZ_RUNS=200000 FUZZ_SEED=7 npx vitest run code.test`. */
const fuzzing = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1500) };

describe('a program', () => {
  test('declares its ports and knobs', () => {
    expect(
      typeOf(
        'in sound; in gate; in wobble: control\nparam cut_off = 1 kHz\nparam wait = 20 ms from 0 to 2 s square\nout wet = sound',
      ),
    ).toMatchObject({
      inputs: { sound: 'audio', gate: 'gate', wobble: 'control' },
      outputs: { wet: 'audio' },
      params: {
        'cut-off': { default: 1000, min: 20, max: 20_000, unit: 'Hz', taper: 'log' },
        wait: { default: 0.02, min: 0, max: 2, unit: 's', taper: 'square' },
      },
    });
  });

  test('keeps a state, and takes a parameter from the file', async () => {
    const take = await play(
      'param pull = 0.1\nstate level = 0\nlevel = level + pull * (1 - level)\nout smooth = level',
      { pull: 0.01 },
    );
    expect(take.samples[99] / (await unit())).toBeCloseTo(1 - 0.99 ** 100, 5);
  });

  test.each([44_100, 96_000])('delays by a time at %d Hz', async (sampleRate) => {
    const source = 'delay line = 20 ms; echo = line[0.01 * rate]; line = (t == 0) + echo / 2; out wet = echo';
    const { samples } = await play(source, {}, { sampleRate });
    const heard = [1, 2, 3].map((repeat) => samples[(repeat * sampleRate) / 100]);
    const level = await unit();
    expect(heard.map((sample) => sample / level)).toEqual([1, 0.5, 0.25].map((x) => expect.closeTo(x, 4)));
  });

  test('gives each call of a function, and each turn of a loop, its own memory', async () => {
    const source = `function tone(hertz) { state phase; phase = fract(phase + hertz / rate); return sine(phase) }
      sum = 0; for n from 1 to 3 { sum += tone(500 * n) / n }
      out sound = sum / 4`;
    const [take, level] = [await play(source, {}, { seconds: 0.2 }), await unit()];
    for (const n of [1, 2, 3]) expect(take.amplitudeAt(500 * n) / level).toBeCloseTo(0.25 / n, 3);
  });

  test('runs once for each voice, and may be stereo', async () => {
    const source = 'in any; out sound = stereo(sine(phasor(400 * (voice + 1))) / 4, 0)';
    const take = await record({
      nodes: { three: ['voices', { count: 3 }], it: ['code', { source }] },
      cables: ['three > it', 'it > out'],
    });
    const level = await unit();
    for (const hertz of [400, 800, 1200]) expect(take.amplitudeAt(hertz) / level).toBeCloseTo(0.25, 3);
    expect(take.right.peak).toBe(0);
  });

  test('means what the same program means in JavaScript', async () => {
    const level = await unit();
    await fc.assert(
      fc.asyncProperty(programs, async ({ text, samples }) => {
        const take = await play(text, {}, { seconds: 0.01 });
        const heard = Array.from(take.samples.subarray(0, 12), (x) => Math.round(x / level / SCALE) + 0);
        expect(heard).toEqual(samples(12));
      }),
      { seed: fuzzing.seed, numRuns: Math.ceil(fuzzing.numRuns / 50) },
    );
  });

  test('as the editor stores it, survives an optimiser with its comments and empty lines', () => {
    const { store, restore } = code.params.source.language;
    const source = '// Halves it.\nin sound\n\nout half = sound / 2 // the result\nout whole = sound';
    expect(restore(store(source))).toBe(source);
    const optimised = optimize(sketch({ nodes: { it: ['code', { source: store(source) }] }, cables: [] }), {
      plugins: ['cleanupAttrs'],
    });
    expect(optimised.data).not.toMatch(/source="[^"]*(\n|&#10;)/);
    expect(new Patch(parseSvg(optimised.data), [code]).node('it')).toMatchObject({
      faults: [],
      spec: { outputs: { half: 'audio', whole: 'audio' } },
    });
  });

  test('in the manual has no mistake', () => {
    const blocks = [...readFileSync('docs/code.md', 'utf8').matchAll(/^```code\n(.*?)^```/gms)];
    expect(blocks.map(([, source]) => mistakeIn(source)?.message)).toEqual([undefined, undefined, undefined]);
  });

  test('reads the same with its line breaks turned into spaces', () => {
    fc.assert(
      fc.property(programs, ({ text }) => void expect(mistakeIn(text.replaceAll('\n', ' '))).toBeUndefined()),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('a mistake', () => {
  test.each([
    ['in sound\nout wet = suond', 'suond', 'did you mean "sound"?'],
    ['out wet = tahn(1)', 'tahn', 'there is no function "tahn"; did you mean'],
    ['out wet = 1 +\nout dry = 2', '+', 'expected a value after "+"'],
    ['in x\nx = 1', 'x', 'is an input, and cannot be set'],
    ['in n\nfor i from 1 to n { }', 'n', 'must be a fixed number'],
    ['function f(x) = f(x)\nout y = f(1)', 'f', 'cannot call itself'],
    ['in x\nif x { y = 1 }\nout z = y', 'y', 'only one side of an if'],
    ['out x = globalThis', 'globalThis', 'is not known'],
    ['out x = constructor(1)', 'constructor', 'there is no function'],
    ['param p = 5 from 0 to 1', 'p = 5 from 0 to 1', '5 is not from 0 to 1'],
    ['delay d = 1e9 s', '1e9', 'too long'],
  ])('in %j is marked where it is', (source, marked, message) => {
    const mistake = mistakeIn(source);
    expect([source.slice(mistake.from, mistake.to), mistake.message]).toEqual([
      marked,
      expect.stringContaining(message),
    ]);
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `function f${n + 1}(x) = f${n}(x) + f${n}(x + 1)`);
  test.each([
    ['a long text', ' '.repeat(100_001), /100,000 characters/],
    ['deep brackets', `out x = ${'('.repeat(5000)}`, /nested over/],
    ['deep braces', 'if 1 {'.repeat(5000), /nested over/],
    ['an endless loop', 'for i from 1 to 1e15 { }', /too large/],
    ['a loop whose counter stands still', 'for i from 1e30 to 1e31 { }', /too large/],
    ['calls that double', `in a; function f0(x) = x\n${doubling.join('\n')}\nout y = f40(a)`, /too large/],
    ['a long chain', 'in a; x = a; for i from 1 to 5000 { x = sin(x) }', /too deep/],
  ])('%s is refused', (_, source, message) => expect(mistakeIn(source).message).toMatch(message));

  test('is all that any text can raise', () => {
    fc.assert(
      fc.property(brokenPrograms, (source) => {
        const { from, to } = mistakeIn(source) ?? { from: 0, to: 0 };
        expect(0 <= from && from <= to && to <= source.length).toBe(true);
        expect(typeOf(source).type).toBe('code');
      }),
      fuzzing,
    );
  }, 3_600_000);

  test('leaves the last good version playing, until it is mended', () => {
    const document = parseSvg(sketch({ nodes: { it: ['code', { source: 'out a = 1' }] }, cables: [] }));
    const patch = new Patch(document, [code]);
    const write = (source) =>
      document.transact((edit) => edit.set(document.byId('it'), { 'data-param-source': source }));
    const good = patch.node('it').type;
    write('out a = 1\nout b = ');
    expect(patch.node('it').type).toBe(good);
    expect(patch.node('it').faults[0].message).toMatch(/source: line 2, column 7: expected/);
    write('out a = 1\nout b = 2');
    expect(patch.node('it')).toMatchObject({ faults: [], spec: { outputs: { a: 'audio', b: 'audio' } } });
  });
});
