// A song as a whole, read from its nodes.
import { songNodesOf } from '../implicit/implicit.ts';
import type { PatchNode } from '../node.ts';
import type { NodeSpec, ParamValues, SongNode } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import { audioClipNotation } from './audio-clips.ts';
import { clipNotation } from './clips.ts';
import { curveNotation } from './curve.ts';
import { endOf, type Span } from './span.ts';
import { type MetreMap, metreMapOf, type TempoMap, tempoMapOf } from './time.ts';

export interface SongTiming {
  readonly tempo: number;
  readonly tempos: string;
  readonly metre: string;
  readonly metres: string;
}

/** Where a file has several, the first keeps the time for the lanes. */
export const songIn = <Node extends SongNode>(nodes: readonly Node[]): Node | undefined =>
  nodes.find(({ spec }) => spec.songRole === 'song');

export function timingOf(params: ParamValues = {}): SongTiming {
  const { tempo = 120, tempos = '', metre = '4/4', metres = '' } = params;
  return { tempo: Number(tempo), tempos: String(tempos), metre: String(metre), metres: String(metres) };
}

/** The clips of a lane, of notes or of sound. A curve has none. */
export function spansOf({ spec, params }: SongNode): readonly Span[] {
  if (spec.songRole === 'notes') return clipNotation.itemsOf(String(params.clips));
  return spec.songRole === 'audio' ? audioClipNotation.itemsOf(String(params.clips)) : [];
}

export function endOfLane(lane: SongNode): number {
  if (lane.spec.songRole === 'curve')
    return curveNotation.itemsOf(String(lane.params.points)).at(-1)?.at ?? 0;
  return spansOf(lane).reduce((end, span) => Math.max(end, endOf(span)), 0);
}

/** In beats: the song's `length`, or else the end of its last clip or curve. 0 means that it has no end. */
export const endOfSong = (nodes: readonly SongNode[], song = songIn(nodes)?.params): number =>
  Number(song?.length) || nodes.reduce((end, node) => Math.max(end, endOfLane(node)), 0);

/** A track is heard unless it is muted, or others are soloed and it is not. */
export const isAudible = (nodes: readonly SongNode[], { mute, solo }: ParamValues): boolean =>
  !mute && (solo === true || !nodes.some(({ params }) => params.solo));

export interface Arrangement<Type extends NodeSpec = NodeSpec> {
  readonly song: PatchNode<Type> | undefined;
  /** Tracks, curves and audio tracks, in document order. */
  readonly lanes: readonly PatchNode<Type>[];
  readonly tempos: TempoMap;
  readonly metres: MetreMap;
  /** As `endOfSong` gives it. */
  readonly end: number;
}

export function arrangementOf<Type extends NodeSpec>(patch: Pick<Patch<Type>, 'nodes'>): Arrangement<Type> {
  const nodes = songNodesOf(patch);
  const song = songIn(nodes);
  const timing = timingOf(song?.params);
  return {
    song,
    lanes: nodes.filter(({ spec }) => spec.songRole !== 'song'),
    tempos: tempoMapOf(timing),
    metres: metreMapOf(timing),
    end: endOfSong(nodes),
  };
}
