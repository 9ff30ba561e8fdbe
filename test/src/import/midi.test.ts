import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GENERATORS } from '../../../audio/files/soundfont/soundfont.ts';
import { decibels } from '../../../audio/testing/take.ts';
import { readMidiFile } from '../../../graph/midi/read-events.ts';
import { readPiece } from '../../../graph/midi/read-piece.ts';
import { writeSong } from '../../../graph/midi/write-song.ts';
import { clipNotation } from '../../../graph/song/clips.ts';
import { name, note, smf, tempo } from '../../support/midi-files.ts';
import { node, patchOf } from '../../support/patches.ts';
import { fontOf } from '../../support/soundfonts.ts';
import { imported } from './rig.ts';

const pieceOf = (bytes: Uint8Array) => readPiece(readMidiFile(bytes, expect.fail));

test('a song has the tempos, metres, markers and names of the file, and clips that part at long rests', async () => {
  const conductor = [
    name('Waltz'),
    [0, 0xff, 0x58, 4, 3, 2, 24, 8],
    tempo(0, 600_000),
    tempo(96, 600_000),
    tempo(96, 400_000),
    [0, 0xff, 6, 1, 66],
  ];
  const { faults, nodesOf } = await imported(
    smf([conductor, [name('Lead'), note(2, 60), [0x88, 0x20, 0xff, 1, 0], note(2, 62)], [note(9, 36)]]),
  );
  expect(faults).toEqual([]);
  expect(nodesOf('song')[0].params).toMatchObject({
    tempo: 100,
    metre: '3/4',
    tempos: 'at 2: 150;',
    markers: 'at 2 [B];',
  });
  const [lead, drums] = nodesOf('track');
  expect([lead.label, lead.params.channel, lead.params.clips]).toEqual([
    'Lead',
    '3',
    'at 0 for 3: C4; at 12 for 3: D4;',
  ]);
  expect(drums.params).toMatchObject({ channel: '10', drums: true });
});

test('written back, every note has its channel, key and velocity, within 2 ms', async () => {
  const event = fc.oneof(
    fc.tuple(fc.nat(127), fc.constantFrom(0x90, 0x91, 0x99), fc.integer({ min: 60, max: 62 }), fc.nat(127)),
    fc.tuple(fc.nat(127), fc.constant(0xb0), fc.constantFrom(7, 64), fc.nat(127)),
    fc.tuple(fc.nat(127), fc.integer({ min: 200_000, max: 3e6 })).map((fields) => tempo(...fields)),
  );
  /** Works the times out for itself, from the events alone. */
  function timedNotes(bytes: Uint8Array) {
    const { tracks, ticksPerBeat } = readMidiFile(bytes, expect.fail);
    let [tick, seconds, beatSeconds] = [0, 0, 0.5];
    const notes = tracks
      .flat()
      .sort((a, b) => a.tick - b.tick)
      .flatMap(({ status, kind, data, tick: next }) => {
        seconds += ((next - tick) / ticksPerBeat) * beatSeconds;
        tick = next;
        if (kind === 0x51) beatSeconds = Buffer.from(data).readUIntBE(0, 3) / 1e6;
        return status >> 4 === 9 && data[1] > 0 ? [{ what: `${status} ${data}`, seconds }] : [];
      });
    return notes.sort((a, b) => a.what.localeCompare(b.what) || a.seconds - b.seconds);
  }
  const property = fc.asyncProperty(
    fc.array(event, { minLength: 20, maxLength: 40 }),
    fc.constantFrom(7, 96, 1000),
    async (events, division) => {
      const file = smf([events], { division });
      const { patch, faults } = await imported(file);
      const wanted = timedNotes(file).map(({ what, seconds }) => ({
        what,
        seconds: expect.closeTo(seconds, 2.4),
      }));
      expect([faults, timedNotes(writeSong(patch, '', () => {}))]).toEqual([[], wanted]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test('programs, pedal, bend and its range, volume, expression and pan come back too', async () => {
  const controls = [
    [0, 0xc0, 40],
    [0, 0xb0, 101, 0, 0, 100, 0, 0, 6, 7],
    [0, 7, 80, 0, 10, 20, 0, 11, 90, 24, 64, 127],
    [0, 0xe0, 5, 70],
  ];
  const file = smf([[name('Solo'), ...controls, note(0, 60), [0, 0x90, 60, 1, 0, 60, 0]]]);
  const back = writeSong((await imported(file)).patch, 'Solo', expect.fail);
  expect(pieceOf(back).parts).toEqual(pieceOf(file).parts);
});

test('a song that was made here gives each track a channel, writes its loops out, and names what is left out', async () => {
  const clips = 'at 0 for 2 loop 1: C4:1/3;';
  const { patch } = await imported(
    patchOf(
      node('a', 'track', { clips, octave: -1 }),
      node('b', 'track', { clips }),
      node('c', 'track', { clips, drums: 'true' }),
      node('d', 'automation'),
    ),
  );
  const warnings: string[] = [];
  const { parts } = pieceOf(writeSong(patch, '', (text) => warnings.push(text)));
  expect(parts.map(({ channel, notes }) => [channel, ...notes.map(({ at, key }) => `${key}@${at}`)])).toEqual(
    [
      [0, '48@0', '48@1'],
      [1, '60@0', '60@1'],
      [9, '60@0', '60@1'],
    ],
  );
  expect(warnings).toEqual([expect.stringContaining('left out: "Automation"')]);
});

test('with a SoundFont it follows program changes, volume, pan and bend, and embeds only the presets that play', async () => {
  const font = fontOf({ zones: [{}] }, { zones: [{ coarseTune: 12 }] }, { zones: [{}] });
  const events = [
    [0, 0xb0, 10, 0],
    note(0, 69),
    [0, 0xc0, 1],
    [0, 0xb0, 7, 50],
    note(0, 69),
    [0, 0xb0, 10, 127],
    [0, 0xe0, 0, 0],
    note(0, 69),
  ];
  const { hear, assets, nodesOf, patch } = await imported(smf([events]), new File([font], 'sines.sf2'));
  // The master's limiter would even out the levels that are compared here.
  patch.document.transact((edit) => edit.set(nodesOf('limiter')[0].element, { 'data-param-gain': '0' }));
  expect(assets.get(String(nodesOf('soundfont')[0].params.file))?.blob.size).toBeLessThan(0.7 * font.length);
  const { left, right } = await hear(1.5);
  const [first, second, third] = [left.slice(0.1, 0.4), left.slice(0.6, 0.9), right.slice(1.1, 1.4)];
  expect([first, second, third].map((take) => Math.round(take.pitch()))).toEqual([440, 880, 784]);
  expect(second.rms / first.rms).toBeCloseTo(0.25, 1);
  expect(Math.max(right.slice(0.1, 0.9).peak, left.slice(1.1, 1.4).peak)).toBeLessThan(0.002);
});

test("a SoundFont's note rings on when its key is struck again", async () => {
  // The release is two seconds for 96 dB. The second note is too soft to hide the first.
  const font = fontOf({ zones: [{ [GENERATORS.volEnv + 5]: 1200 }] });
  const { hear } = await imported(smf([[note(0, 69, 48), note(0, 69, 96, 1)]]), new File([font], 'sine.sf2'));
  const { left } = await hear(0.8);
  expect(decibels(left.slice(0.7, 0.75).rms / left.slice(0.6, 0.65).rms)).toBeCloseTo(-4.8, 0);
  expect(left.slice(0.6, 0.65).rms).toBeGreaterThan(0.01);
});

test('a file plays at once, in tune and at a healthy level', async () => {
  const { hear, nodesOf } = await imported(smf([[note(0, 69, 96, 60), note(0, 69, 96, 60)]]));
  expect(clipNotation.itemsOf(String(nodesOf('track')[0].params.clips))[0].notes).toHaveLength(2);
  const { left } = await hear(1);
  expect(left.slice(0.1, 0.4).pitch() / 440).toBeCloseTo(1, 2);
  expect(left.rms).toBeGreaterThan(0.03);
  expect(left.peak).toBeLessThan(0.9);
});

test('a file with more tracks than the limit is refused', async () => {
  await expect(imported(smf(Array(257).fill([note(0, 60)])))).rejects.toThrow('over the limit of 256 tracks');
});
