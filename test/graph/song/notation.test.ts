import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audioClipNotation } from '../../../graph/song/audio-clips.ts';
import { clipNotation, newClip, performanceOf } from '../../../graph/song/clips.ts';
import { curveNotation } from '../../../graph/song/curve.ts';
import { markerNotation, tempoNotation } from '../../../graph/song/marks.ts';
import { barAt, beatAt, metreMapOf, secondsAt, startOfBar, tempoMapOf } from '../../../graph/song/time.ts';

const played = (text) => performanceOf(clipNotation.itemsOf(text));
const rows = (notes) => notes.map(({ at, length, key, velocity }) => [at, length, key, velocity]);

test('a clip is typed as notes, rests, chords, velocities and controllers', () => {
  const { notes, controls } = played('at 8 [Riff]: C4:0.5 . v80 E4+G4:1/3 @3 A4:1 @0 pedal=127 cc74=20');
  expect(rows(notes)).toEqual([
    [8, 0.5, 60, 100],
    [9, 1 / 3, 64, 80],
    [9, 1 / 3, 67, 80],
    [11, 1, 69, 80],
  ]);
  expect(controls).toEqual([
    { at: 8, control: 'pedal', value: 127 },
    { at: 8, control: 'cc74', value: 20 },
  ]);
});

test('a loop repeats from its offset, and cuts a note at the end of the clip', () => {
  expect(rows(played('at 4 for 3.5 loop 2 from 1: C4 D4; at 0 muted: E4').notes)).toEqual([
    [4, 1, 62, 100],
    [5, 1, 60, 100],
    [6, 1, 62, 100],
    [7, 0.5, 60, 100],
  ]);
});

test('any notes and any name read back as they were written', () => {
  const ticks = fc.integer({ min: 0, max: 40_000 }).map((tick) => tick / 480);
  const midi = (min) => fc.integer({ min, max: 127 });
  const note = fc.record({ at: ticks, length: ticks, key: midi(0), velocity: midi(1) });
  fc.assert(
    fc.property(fc.array(note), fc.string(), (notes, name) => {
      const [clip] = clipNotation.itemsOf(clipNotation.write([newClip({ at: 0, length: 4, notes, name })]));
      expect(clip.name).toBe(name);
      expect(clip.notes).toHaveLength(notes.length);
      for (const [index, { at, length, key, velocity }] of notes.toSorted((a, b) => a.at - b.at).entries()) {
        expect(clip.notes[index]).toMatchObject({ key, velocity });
        expect(clip.notes[index].at).toBeCloseTo(at, 4);
        expect(clip.notes[index].length).toBeCloseTo(length, 4);
      }
    }),
  );
});

test('an edit leaves the other clips as they were typed', () => {
  const [first, second] = clipNotation.itemsOf('at 0: c4   | d4; at 4: E4');
  expect(clipNotation.write([first, { ...second, at: 8 }])).toBe('at 0: c4   | d4; at 8 for 1: E4;');
});

test('capitals, spaces round a sign, a typeset minus and the unit of tempo are all read', () => {
  expect(played('At 4 For 2: V80 c4 + E4 : 2 @0 Bend = −20')).toEqual(
    played('at 4 for 2: v80 C4+E4:2 @0 bend=-20'),
  );
  expect(played('At 4 For 2: V80 c4 + E4 : 2').notes).toHaveLength(2);
  expect(curveNotation.itemsOf('AT 0: −3 Step')).toEqual([{ at: 0, value: -3, bend: 'step' }]);
  expect(tempoNotation.itemsOf('at 4: 140 BPM')).toEqual([{ at: 4, tempo: 140 }]);
});

test.each([
  [curveNotation, 'at 0: 1\nat 4: 2', 'a semicolon is missing before "at 4"'],
  [clipNotation, 'at 0: H4', '"H4" is not a note'],
  [clipNotation, 'at 0: C4 at 4: D4', 'a semicolon is missing'],
  [clipNotation, 'at 0 for 1000000 loop 0.001: C4', 'over the limit of 500,000 notes'],
  [clipNotation, 'at 0 [Verse: C4', 'no closing bracket'],
  [curveNotation, 'at 0: 1 curve 7', 'from -1 to 1'],
  [audioClipNotation, 'at 0: take', 'needs "for"'],
  [markerNotation, 'bar 3', 'should start with "at"'],
])('a fault is named: %#', (notation, text, problem) => {
  expect(notation.check(text)).toContain(problem);
});

test('beats become seconds and bars', () => {
  const tempos = tempoMapOf({ tempo: 120, tempos: 'at 8: 60' });
  expect([secondsAt(tempos, 8), secondsAt(tempos, 10), beatAt(tempos, 5)]).toEqual([4, 6, 9]);
  const metres = metreMapOf({ metre: '4/4', metres: 'at 8: 6/8' });
  expect([barAt(metres, 7.9), barAt(metres, 11), startOfBar(metres, 4)]).toEqual([1, 3, 14]);
});
