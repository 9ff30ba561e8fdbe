import { type Sketch, sketch } from '../../../audio/testing/sketch.ts';
import { clipNotation, newClip } from '../../../graph/song/clips.ts';

export const TRACKS = 32;
export const NOTES = 50_000;

/** Each track is one long clip, as from a MIDI file, and has a small synthesizer of its own. Those after the `busy` ones come in much later. */
export function largeSong(noteCount: number, { tracks = TRACKS, busy = tracks } = {}): string {
  const nodes: Record<string, Sketch['nodes'][string]> = { song: 'song' };
  const cables: string[] = [];
  const count = Math.ceil(noteCount / TRACKS);
  for (let track = 0; track < tracks; track++) {
    const notes = Array.from({ length: count }, (_, index) => ({
      at: index / 2,
      length: 0.25 * (1 + ((index + track) % 3)),
      key: 48 + ((index * 7 + track) % 24),
      velocity: 60 + ((index * 13) % 60),
    }));
    nodes[`t${track}`] = [
      'track',
      {
        voices: 4,
        clips: clipNotation.write([newClip({ at: track < busy ? 0 : 10_000, length: count / 2, notes })]),
      },
    ];
    Object.assign(nodes, {
      [`o${track}`]: 'vco',
      [`e${track}`]: 'adsr',
      [`a${track}`]: ['vca', { gain: 0 }],
    });
    const patch = ['t#.pitch > o#.pitch', 't#.gate > e#.gate', 'o# > a#', 'e# > a#.gain', 'a# > out * 0.02'];
    cables.push(...patch.map((cable) => cable.replaceAll('#', String(track))));
  }
  return sketch({ nodes, cables });
}
