// The edits that suit any strip.
import { batch } from '@preact/signals';
import { setParam } from '../../../graph/edits/wiring.ts';
import { overLimit, SONG_LIMITS } from '../../../graph/song/limits.ts';
import { byTime, tidyBeats } from '../../../graph/song/notation.ts';
import { parseValue } from '../../../graph/values/parse-value.ts';
import { type Item, type ItemKind, type ItemKinds, isOfKind, lengthOf, type Strip } from '../strips.ts';
import type { OpenClip, Timeline } from '../timeline.ts';

/** A strip's items, parted into those that are selected and the rest. */
export interface Parted<Kind extends ItemKind = ItemKind> {
  readonly strip: Strip<Kind>;
  readonly chosen: readonly ItemKinds[Kind][];
  readonly others: readonly ItemKinds[Kind][];
}

export function selectedIn(timeline: Timeline): Parted[] {
  return timeline.strips.flatMap((strip) => {
    const indexes = timeline.selection.value.get(strip.id);
    const chosen = indexes ? strip.items.filter((_, index) => indexes.has(index)) : [];
    return chosen.length > 0
      ? { strip, chosen, others: strip.items.filter((_, index) => !indexes?.has(index)) }
      : [];
  });
}

export const selectedOfKind = <Kind extends ItemKind>(timeline: Timeline, kind: Kind): Parted<Kind>[] =>
  selectedIn(timeline).filter((parted): parted is Parted<Kind> => isOfKind(parted.strip, kind));

/** From the start of the first selected item to the end of the last. */
export function extentOf(parts: readonly Pick<Parted, 'chosen'>[]): [start: number, end: number] {
  const items = parts.flatMap(({ chosen }) => chosen);
  return [
    items.reduce((start, { at }) => Math.min(start, at), Number.POSITIVE_INFINITY),
    items.reduce((end, item) => Math.max(end, tidyBeats(item.at + lengthOf(item))), 0),
  ];
}

/**
 * Gives strips these items, in one transaction.
 * @throws if a strip's text is faulty, or would be.
 */
export function writeStrips(
  { bench: { editor, patch }, lanes }: Timeline,
  changes: readonly (readonly [Strip, readonly Item[]])[],
  mergeKey?: string,
): void {
  const counts = new Map(lanes.peek().map(({ node }) => [node.id, node.spec.countNotes?.(node.params) ?? 0]));
  editor.edit((transaction) => {
    for (const [{ node, param, problem, write }, items] of changes) {
      if (problem) throw new Error(`Mend the ${param} of "${node.label}" in the Source first: ${problem}.`);
      const [text, spec] = [write(items), node.spec.params[param]];
      const refusal = spec && parseValue(text, spec).problem;
      if (refusal) throw new RangeError(`"${node.label}" cannot take that: ${refusal}.`);
      counts.set(node.id, node.spec.countNotes?.({ ...node.params, [param]: text }) ?? 0);
      setParam(transaction, patch, { node: node.id, port: param }, text);
    }
    if ([...counts.values()].reduce((sum, count) => sum + count, 0) > SONG_LIMITS.notes)
      throw new RangeError(`The song cannot take that: ${overLimit(SONG_LIMITS.notes, 'notes')}.`);
  }, mergeKey);
}

/** Where a chosen item stood among those of its beat, which for two points there decides the way that the curve jumps. */
function inOrder({ strip, chosen, others }: Parted): Item[] {
  if (chosen.length + others.length !== strip.items.length) return [...others, ...chosen].sort(byTime);
  // The others are among the strip's items in their own order.
  let [kept, next] = [0, 0];
  return strip.items
    .map((item) => (item === others[kept] ? others[kept++] : chosen[next++]) ?? item)
    .sort(byTime);
}

/** Writes the parts, and selects what they have chosen. */
export function commit(timeline: Timeline, parts: readonly Parted[], mergeKey?: string): void {
  const sorted = parts.map((parted) => [parted, inOrder(parted)] as const);
  batch(() => {
    writeStrips(
      timeline,
      sorted.map(([{ strip }, items]) => [strip, items]),
      mergeKey,
    );
    timeline.selection.value = new Map(
      sorted.map(([{ strip, chosen }, items]) => {
        const picked = new Set(chosen);
        return [strip.id, new Set(items.flatMap((item, index) => (picked.has(item) ? index : [])))];
      }),
    );
  });
}

export const addItems = (timeline: Timeline, strip: Strip, items: readonly Item[]): void =>
  commit(timeline, [{ strip, chosen: items, others: strip.items }]);

export const mapped = (
  parts: readonly Parted[],
  change: (item: Item, strip: Strip) => Item | Item[],
): Parted[] =>
  parts.map((parted) => ({ ...parted, chosen: parted.chosen.flatMap((item) => change(item, parted.strip)) }));

export function changeSelected<Kind extends ItemKind>(
  timeline: Timeline,
  kind: Kind,
  change: (item: ItemKinds[Kind]) => ItemKinds[Kind],
  mergeKey?: string,
): void {
  const parts = selectedOfKind(timeline, kind);
  commit(
    timeline,
    parts.map((parted) => ({ ...parted, chosen: parted.chosen.map(change) })),
    mergeKey,
  );
}

/** They stop together at the start of the song. */
export function shifted(parts: readonly Parted[], beats: number): Parted[] {
  const shift = Math.max(beats, -extentOf(parts)[0]);
  return mapped(parts, (item) => ({ ...item, at: tidyBeats(item.at + shift) }));
}

/** The same, with the chosen items also left where they were. */
export const copied = (parts: readonly Parted[]): Parted[] =>
  parts.map(({ strip, chosen }) => ({ strip, chosen, others: strip.items }));

export const deleteSelected = (timeline: Timeline): void =>
  commit(
    timeline,
    mapped(selectedIn(timeline), () => []),
  );

export function copySelected(timeline: Timeline): void {
  timeline.clipboard.value = selectedIn(timeline).map(({ strip, chosen }) => ({
    strip: strip.id,
    kind: strip.kind,
    items: chosen,
  }));
}

/** What came from one strip goes into `current` if it is of that kind. What came from several goes back to each. */
export function paste(timeline: Timeline, current: Strip | undefined, beat: number): void {
  const [clipboard, { strips }] = [timeline.clipboard.peek(), timeline];
  const parts = clipboard.flatMap(({ strip: id, kind, items }): Parted[] => {
    const strip =
      clipboard.length === 1 && current?.kind === kind ? current : strips.find((each) => each.id === id);
    return strip ? [{ strip, chosen: items, others: strip.items }] : [];
  });
  if (parts.length > 0) commit(timeline, shifted(parts, beat - extentOf(parts)[0]));
}

/** Sets which beats of the open clip's contents are played. A loop always starts at their first. */
export function resizeContents(timeline: Timeline, { clip, lane }: OpenClip, from: number, to: number): void {
  const resized = clip.loop
    ? { ...clip, loop: to, length: clip.length === clip.loop ? to : Math.max(clip.length, to) }
    : { ...clip, from, length: tidyBeats(to - from) };
  writeStrips(timeline, [[lane, lane.items.with(lane.items.indexOf(clip), resized)]]);
}
