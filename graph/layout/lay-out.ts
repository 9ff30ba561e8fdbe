import { append, groupBy } from '../../common/collections.ts';
import { loopClosers, stronglyConnected } from '../loops.ts';
import type { Point } from '../svg/geometry.ts';
import { type LayoutCable, type LayoutNode, ROW_GAP } from './layout-node.ts';
import { uncoverCables } from './uncover.ts';

const COLUMN_GAP = 72;
const GROUP_GAP = 64;

interface Group<B> extends LayoutNode {
  readonly places: Map<B, Point>;
}

/**
 * A layered (Sugiyama-style) layout: signals run left to right, with level cables where there is room.
 * `thorough` also keeps cables from running behind nodes, which is too slow for a large patch.
 */
export function layOut<B extends LayoutNode>(
  nodes: readonly B[],
  cables: readonly LayoutCable<B>[],
  { thorough }: { thorough: boolean },
): Map<B, Point> {
  const closers = loopClosers(cables);
  const forward = cables.filter((cable) => !closers.has(cable));
  const outgoing = groupBy(forward, ({ from }) => from);

  // Columns count from the right, so that a modulator stands just before what it modulates.
  const columns = new Map<B, number>();
  for (const node of stronglyConnected(forward).keys()) {
    const next = outgoing.get(node) ?? [];
    columns.set(
      node,
      next.reduce((far, { to }) => Math.max(far, (columns.get(to) ?? 0) + 1), 0),
    );
  }
  // A node that feeds nothing, such as a scope, goes in the column just after its source, and not in the last
  // one.
  for (const [node, feeds] of groupBy(forward, ({ to }) => to)) {
    if (outgoing.has(node)) continue;
    columns.set(
      node,
      feeds.reduce((near, { from }) => Math.min(near, (columns.get(from) ?? 1) - 1), Infinity),
    );
  }

  const joined = stronglyConnected(forward.flatMap((cable) => [cable, { from: cable.to, to: cable.from }]));
  const groups = groupBy(nodes, (node) => joined.get(node) ?? node);
  return shelve([...groups.values()].map((members) => layOutGroup(members, columns, outgoing, thorough)));
}

function layOutGroup<B extends LayoutNode>(
  members: readonly B[],
  columns: ReadonlyMap<B, number>,
  outgoing: ReadonlyMap<B, readonly LayoutCable<B>[]>,
  thorough: boolean,
): Group<B> {
  const byColumn: Map<number, B[]> = new Map();
  for (const node of members) append(byColumn, columns.get(node) ?? 0, node);

  const places = new Map<B, Point>();
  let left = COLUMN_GAP;
  for (const [, column] of [...byColumn].sort(([a], [b]) => a - b)) {
    left -= column.reduce((widest, { width }) => Math.max(widest, width), 0) + COLUMN_GAP;
    const wishes = column.map((node) => {
      const levels = (outgoing.get(node) ?? []).map(
        ({ to, toY, fromY }) => (places.get(to)?.y ?? 0) + toY - fromY,
      );
      return { node, y: levels.length > 0 ? levels.reduce((a, b) => a + b) / levels.length : undefined };
    });
    for (const [node, y] of stack(wishes)) places.set(node, { x: left, y });
  }

  const cables = members.flatMap((node) => outgoing.get(node) ?? []);
  const uncovered = thorough ? uncoverCables(places, cables) : places;
  let [top, bottom] = [Infinity, -Infinity];
  for (const [{ height }, { y }] of uncovered)
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y + height)];
  for (const [node, { x, y }] of uncovered) places.set(node, { x: x - left, y: y - top });
  return { places, width: -left, height: bottom - top };
}

/**
 * Stacks a column, with each node as near its preferred height as the others allow. Those with no preference
 * go beneath.
 */
function stack<B extends LayoutNode>(wishes: readonly { node: B; y: number | undefined }[]): Map<B, number> {
  const runs: { nodes: B[]; top: number; height: number }[] = [];
  for (const { node, y } of wishes.toSorted(
    (a, b) => (a.y ?? Number.MAX_VALUE) - (b.y ?? Number.MAX_VALUE),
  )) {
    const last = runs.at(-1);
    let run = {
      nodes: [node],
      top: y ?? (last ? last.top + last.height : 0),
      height: node.height + ROW_GAP,
    };
    // Pool adjacent violators: nodes that would overlap join into one run, centred on the mean of their
    // preferred heights.
    for (let above = last; above && above.top + above.height > run.top; above = runs.at(-1)) {
      runs.pop();
      const share = run.nodes.length / (run.nodes.length + above.nodes.length);
      above.top += (run.top - above.height - above.top) * share;
      above.height += run.height;
      for (const member of run.nodes) above.nodes.push(member);
      run = above;
    }
    runs.push(run);
  }
  const tops = new Map<B, number>();
  for (const { nodes, top } of runs) {
    let y = Math.round(top);
    for (const node of nodes) {
      tops.set(node, y);
      y += node.height + ROW_GAP;
    }
  }
  return tops;
}

/**
 * Shelf packing: sets unconnected groups in rows, so that the whole has about the proportions of a screen.
 */
function shelve<B>(groups: readonly Group<B>[]): Map<B, Point> {
  const area = groups.reduce((sum, { width, height }) => sum + (width + GROUP_GAP) * (height + GROUP_GAP), 0);
  const rowWidth = groups.reduce((widest, { width }) => Math.max(widest, width), Math.sqrt(area * 1.8));
  const places = new Map<B, Point>();
  let [left, top, bottom] = [0, 0, 0];
  for (const group of groups) {
    if (left > 0 && left + group.width > rowWidth) [left, top] = [0, bottom + GROUP_GAP];
    for (const [node, { x, y }] of group.places) places.set(node, { x: left + x, y: top + y });
    left += group.width + GROUP_GAP;
    bottom = Math.max(bottom, top + group.height);
  }
  return places;
}
