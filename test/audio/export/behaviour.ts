// What the module and the C both promise.
import { expect, test } from 'vitest';
import { AssetStore } from '../../../graph/files/asset-store.ts';
import { embedInText } from '../../../graph/files/embed-in-text.ts';
import { fixture, samplePatch } from '../../support/patches.ts';
import { fontOf } from '../../support/soundfonts.ts';
import { errorOf, inputAt, leftOf, onsetsOf, peakOf, RATE, ragged, render, TOLERANCE } from './hosts.ts';
import { knobPatch, performance, signalOf, synthPatch, THROUGH } from './patches.ts';

/** `prepare` exports a patch, and gives what plays a script to it. */
export function testBehaviour(prepare) {
  test('audio goes through at once in blocks of whole quanta, and 128 frames late in any others', async () => {
    const play = await prepare(THROUGH);
    for (const [script, latency] of [
      [
        [
          ['process', 128],
          ['process', 1024],
        ],
        0,
      ],
      [ragged(6000), 128],
    ]) {
      const played = await play(script);
      expect(played.latency).toBe(latency);
      const expected = played.sound.map((_, at) => inputAt((at >> 1) - latency) * (at % 2 ? -1 : 1));
      expect(errorOf(played.sound, expected)).toBeLessThan(1e-6);
    }
  });

  test('the latency includes that of a node which looks ahead', async () => {
    const play = await prepare(
      signalOf({ mic: 'microphone', limit: 'limiter' }, 'mic > limit', 'limit > out'),
    );
    const { sound, latency } = await play(ragged(6000));
    expect(latency).toBeGreaterThan(128);
    expect(leftOf(sound).findIndex((sample) => sample > 1e-3)).toBe(latency + 1);
  });

  test('a note starts at its exact sample', async () => {
    const play = await prepare(signalOf({ keys: 'keyboard' }, 'keys.gate > out * 0.1'));
    const { sound, latency } = await play([
      ['process', 1001],
      ['note', 60, 0.5],
      ['process', 999],
      ['midi', 0x80, 60, 0],
      ['process', 2096],
      ['midi', 0x90, 62, 100],
      ['process', 500],
    ]);
    expect(onsetsOf(sound)).toEqual([1001 + latency, 4096 + latency]);
  });

  test("velocity is a share, or MIDI's", async () => {
    const play = await prepare(signalOf({ keys: 'keyboard' }, 'keys.velocity > out'));
    const levelAt = async (velocity) =>
      (
        await play([
          ['note', 60, velocity],
          ['process', 1024],
        ])
      ).sound.at(-1);
    expect(await levelAt(0.25)).toBeCloseTo(0.25, 6);
    expect(await levelAt(100)).toBeCloseTo(100 / 127, 6);
  });

  test.each([
    [1, {}],
    [2, { voices: 1, legato: true }],
    [3, { voices: 1 }],
    [4, { voices: 3, mpe: true }],
  ])('performance %i sounds as it does in a render, with a keyboard of %o', async (seed, params) => {
    const [text, script] = [synthPatch(params), [['process', 1], ...performance(seed)]];
    const expected = await render(text, script, { delay: 128 });
    expect(peakOf(expected)).toBeGreaterThan(0.05);
    expect(errorOf((await (await prepare(text))(script)).sound, expected)).toBeLessThan(TOLERANCE);
  });

  test('a keyboard that listens to one channel hears no other', async () => {
    const play = await prepare(signalOf({ keys: ['keyboard', { channel: 3 }] }, 'keys.gate > out * 0.1'));
    const script = [0x90, 0x92].flatMap((status) => [
      ['midi', status, 60, 100],
      ['process', 1024],
    ]);
    expect(onsetsOf((await play(script)).sound)).toEqual([1024]);
  });

  test('a knob starts where it is set, and later glides for 20 ms', async () => {
    const play = await prepare(knobPatch());
    expect(leftOf((await play([['process', 128]])).sound)[0]).toBeCloseTo(0.25, 6);
    const script = [
      ['set', 'amount', 1],
      ['process', 1024],
      ['set', 'amount', 0],
      ['process', 2048],
    ];
    const left = leftOf((await play(script)).sound);
    const expected = left.map((_, at) => 0.5 * Math.max(0, Math.min(1, 1 - (at + 1 - 1024) / (0.02 * RATE))));
    expect(errorOf(left, expected)).toBeLessThan(1e-4);
  });

  test('a song plays straight through, unless it is told to loop', async () => {
    const song = ['song', { tempo: 600, loop: true, 'loop-end': 2, length: 3 }];
    const play = await prepare(signalOf({ song }, 'song.beat > out * 0.1'));
    const beats = async (...script) => onsetsOf((await play([...script, ['process', 24_000]])).sound).length;
    expect(await beats()).toBe(3);
    expect(await beats(['loop', 1])).toBe(5);
  });

  test('a node that gives NaN is reset, as in a render', async () => {
    const text = signalOf(
      {
        lfo: ['lfo', { frequency: 20 }],
        bad: ['code', { source: 'in x; state s = 1; s = s * (1.5 + x); out y = sin(s)' }],
      },
      'lfo > bad',
      'bad > out * 0.5',
    );
    const script = ragged(20_000);
    expect(errorOf((await (await prepare(text))(script)).sound, await render(text, script))).toBeLessThan(
      TOLERANCE,
    );
  });

  test('loops through Web Audio types and through voices sound as they do in a render', async () => {
    const text = signalOf(
      {
        voices: ['voices', { count: 3 }],
        osc: 'vco',
        sum: 'mixer',
        filter: 'svf',
        back: ['gain', { gain: 0.3 }],
      },
      ...['voices > osc.frequency * 50', 'osc > filter', 'filter > sum', 'sum > osc.frequency * 20'],
      ...['sum > back', 'back > filter.cutoff * 900', 'sum > out * 0.1'],
    );
    const script = ragged(10_000);
    const expected = await render(text, script);
    expect(peakOf(expected)).toBeGreaterThan(0.05);
    expect(errorOf((await (await prepare(text))(script)).sound, expected)).toBeLessThan(TOLERANCE);
  });

  test('a SoundFont and the clips of an audio track go along', async () => {
    const assets = new AssetStore();
    const font = await assets.add(new File([fontOf({ zones: [{}] })], 'sine.sf2'));
    const take = await assets.add(new File([fixture('audio/pcm16-stereo-44k.wav')], 'take.wav'));
    const nodes = {
      song: 'song',
      notes: ['sequencer', { patterns: 'A4 C5' }],
      font: ['soundfont', { file: font.id }],
      take: ['audio-track', { clips: `at 0 for 1: ${take.id}` }],
    };
    const played = ['song > notes', 'notes.pitch > font.pitch', 'notes.gate > font.gate', 'font > out'];
    for (const cables of [played, ['take > out']]) {
      const [text, script] = [await embedInText(signalOf(nodes, ...cables), assets), ragged(10_000)];
      const expected = await render(text, script);
      expect(peakOf(expected)).toBeGreaterThan(0.01);
      expect(errorOf((await (await prepare(text))(script)).sound, expected)).toBeLessThan(TOLERANCE);
    }
  });

  test('a sample goes along, and plays at every usual rate', async () => {
    const rates = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000];
    const text = await samplePatch(fixture('audio/pcm16-stereo-44k.wav'), 'tone.wav');
    const [play, script] = [await prepare(text, { rates }), ragged(10_000)];
    for (const rate of rates) {
      const expected = await render(text, script, { rate });
      expect(peakOf(expected)).toBeGreaterThan(0.05);
      expect(errorOf((await play(script, rate)).sound, expected), `${rate} Hz`).toBeLessThan(TOLERANCE);
    }
  });
}
