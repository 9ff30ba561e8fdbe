import type { Patch } from '../../graph/patch.ts';
import { arrangementOf } from '../../graph/song/arrangement.ts';
import type { NodeType } from '../node-type.ts';

export interface Stem {
  /** Of its track. */
  readonly id: string;
  /** For its file, with no extension. It is safe on any system, and differs from the others even if case is ignored. */
  readonly name: string;
}

const LONGEST_NAME = 50;
/** Windows keeps these for devices. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

const safeName = (text: string): string =>
  [...(text.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join('-')].slice(0, LONGEST_NAME).join('');

/** One for each track of notes or of sound, named by its label, or else by its id. */
export function stemsOf(patch: Patch<NodeType>): Stem[] {
  const taken = new Set<string>();
  const tracks = arrangementOf(patch).lanes.filter(({ spec }) => spec.songRole !== 'curve');
  return tracks.map(({ id, attributes }) => {
    const base = safeName(attributes['data-label'] ?? '') || safeName(id) || 'track';
    let name = base;
    for (let count = 2; RESERVED.test(name) || taken.has(name.toLowerCase()); count++)
      name = `${base}-${count}`;
    taken.add(name.toLowerCase());
    return { id, name };
  });
}
