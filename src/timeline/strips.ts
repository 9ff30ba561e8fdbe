// A strip is one list of things in time: a lane's clips or points, a clip's notes, or the song's marks.
// Selecting, moving, copying and deleting work on any strip alike.
import { PARAM } from '../../graph/format.ts';
import type { PatchNode } from '../../graph/node.ts';
import { type AudioClip, audioClipNotation } from '../../graph/song/audio-clips.ts';
import { type Clip, clipNotation } from '../../graph/song/clips.ts';
import { type CurvePoint, curveNotation } from '../../graph/song/curve.ts';
import {
  type Marker,
  type MetreChange,
  markerNotation,
  metreNotation,
  type TempoChange,
  tempoNotation,
} from '../../graph/song/marks.ts';
import type { SongNotation } from '../../graph/song/notation.ts';
import type { Note } from '../../graph/song/note-words.ts';

export interface ItemKinds {
  readonly clip: Clip;
  readonly sound: AudioClip;
  readonly point: CurvePoint;
  readonly note: Note;
  readonly marker: Marker;
  readonly tempo: TempoChange;
  readonly metre: MetreChange;
}

export type ItemKind = keyof ItemKinds;
export type Item = ItemKinds[ItemKind];

export interface Strip<Kind extends ItemKind = ItemKind> {
  /** The same from one edit to the next. */
  readonly id: string;
  readonly kind: Kind;
  readonly node: PatchNode;
  readonly param: string;
  /** In order of time. */
  readonly items: readonly ItemKinds[Kind][];
  /** What is wrong with the text in the file. Such a strip shows nothing, and is not written over. */
  readonly problem: string | undefined;
  /** The parameter's text, were these its items. */
  write(items: readonly ItemKinds[Kind][]): string;
}

export const isOfKind = <Kind extends ItemKind>(strip: Strip | undefined, kind: Kind): strip is Strip<Kind> =>
  strip?.kind === kind;

export const lengthOf = (item: Item): number => ('length' in item ? item.length : 0);

function stripOf<Kind extends ItemKind>(
  kind: Kind,
  node: PatchNode,
  param: string,
  notation: SongNotation<ItemKinds[Kind]>,
): Strip<Kind> {
  const text = node.attributes[PARAM + param] ?? String(node.params[param] ?? '');
  const [items, problem] = [notation.itemsOf(text), notation.check(text)];
  return { id: `${node.id} ${param}`, kind, node, param, items, problem, write: notation.write };
}

const laneStrips = new WeakMap<PatchNode, Strip>();

function readLane(node: PatchNode): Strip {
  if (node.spec.songRole === 'curve') return stripOf('point', node, 'points', curveNotation);
  if (node.spec.songRole === 'audio') return stripOf('sound', node, 'clips', audioClipNotation);
  return stripOf('clip', node, 'clips', clipNotation);
}

export function laneStrip(node: PatchNode): Strip {
  const strip = laneStrips.get(node) ?? readLane(node);
  laneStrips.set(node, strip);
  return strip;
}

export const markStrips = (song: PatchNode): Strip[] => [
  stripOf('marker', song, 'markers', markerNotation),
  stripOf('tempo', song, 'tempos', tempoNotation),
  stripOf('metre', song, 'metres', metreNotation),
];

/** A note that is put beyond the end of a clip's contents makes them longer, by whole bars. */
function withNotes(clip: Clip, notes: readonly Note[], barBeats: number): Clip {
  const lastOf = (all: readonly Note[]): number => all.reduce((last, { at }) => Math.max(last, at), -1);
  const last = lastOf(notes);
  if (last <= lastOf(clip.notes) || last < (clip.loop || clip.from + clip.length)) return { ...clip, notes };
  const end = (Math.floor(last / barBeats) + 1) * barBeats;
  return { ...clip, notes, loop: clip.loop && end, length: Math.max(clip.length, end - clip.from) };
}

export function noteStrip(lane: Strip<'clip'>, clip: Clip, barBeats: number): Strip<'note'> {
  return {
    ...lane,
    id: `${lane.id} notes`,
    kind: 'note',
    items: clip.notes,
    write: (notes) => lane.write(lane.items.with(lane.items.indexOf(clip), withNotes(clip, notes, barBeats))),
  };
}
