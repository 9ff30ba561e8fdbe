import { append, groupBy } from '../../common/collections.ts';
import { loopClosers, stronglyConnected } from '../loops.ts';
import type { Point } from '../svg/geometry.ts';
import { type Block, ROW_GAP, type Tie } from './block.ts';
import { uncoverCables } from './uncover.ts';

const COLUMN_GAP = 72;
const GROUP_GAP = 64;

interface Group<B> extends Block {
  readonly places: Map<B, Point>;
}

/**
 * Places blocks so that signals run left to right, with level cables where there is room.
 * `thorough` also keeps cables from running behind blocks, which is too slow for a large patch.
 */
export function layOut<B extends Block>(
  blocks: readonly B[],
  ties: readonly Tie<B>[],
  { thorough }: { thorough: boolean },
): Map<B, Point> {
  const closers = loopClosers(ties);
  const forward = ties.filter((tie) => !closers.has(tie));
  const outgoing = groupBy(forward, ({ from }) => from);

  // Columns count from the right, so that a modulator stands just before what it modulates.
  const columns = new Map<B, number>();
  for (const block of stronglyConnected(forward).keys()) {
    const next = outgoing.get(block) ?? [];
    columns.set(
      block,
      next.reduce((far, { to }) => Math.max(far, (columns.get(to) ?? 0) + 1), 0),
    );
  }
  // An end that is not the last one, such as a scope, stands just after what feeds it.
  for (const [block, feeds] of groupBy(forward, ({ to }) => to)) {
    if (outgoing.has(block)) continue;
    columns.set(
      block,
      feeds.reduce((near, { from }) => Math.min(near, (columns.get(from) ?? 1) - 1), Infinity),
    );
  }

  const linked = stronglyConnected(forward.flatMap((tie) => [tie, { from: tie.to, to: tie.from }]));
  const groups = groupBy(blocks, (block) => linked.get(block) ?? block);
  return shelve([...groups.values()].map((members) => layOutGroup(members, columns, outgoing, thorough)));
}

function layOutGroup<B extends Block>(
  members: readonly B[],
  columns: ReadonlyMap<B, number>,
  outgoing: ReadonlyMap<B, readonly Tie<B>[]>,
  thorough: boolean,
): Group<B> {
  const byColumn: Map<number, B[]> = new Map();
  for (const block of members) append(byColumn, columns.get(block) ?? 0, block);

  const places = new Map<B, Point>();
  let left = COLUMN_GAP;
  for (const [, column] of [...byColumn].sort(([a], [b]) => a - b)) {
    left -= column.reduce((widest, { width }) => Math.max(widest, width), 0) + COLUMN_GAP;
    const wishes = column.map((block) => {
      const levels = (outgoing.get(block) ?? []).map(
        ({ to, toY, fromY }) => (places.get(to)?.y ?? 0) + toY - fromY,
      );
      return { block, y: levels.length > 0 ? levels.reduce((a, b) => a + b) / levels.length : undefined };
    });
    for (const [block, y] of stack(wishes)) places.set(block, { x: left, y });
  }

  const ties = members.flatMap((block) => outgoing.get(block) ?? []);
  const uncovered = thorough ? uncoverCables(places, ties) : places;
  let [top, bottom] = [Infinity, -Infinity];
  for (const [{ height }, { y }] of uncovered)
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y + height)];
  for (const [block, { x, y }] of uncovered) places.set(block, { x: x - left, y: y - top });
  return { places, width: -left, height: bottom - top };
}

/** Puts each block as near its wished height as the others allow. Those with no wish go beneath. */
function stack<B extends Block>(wishes: readonly { block: B; y: number | undefined }[]): Map<B, number> {
  const runs: { blocks: B[]; top: number; height: number }[] = [];
  for (const { block, y } of wishes.toSorted(
    (a, b) => (a.y ?? Number.MAX_VALUE) - (b.y ?? Number.MAX_VALUE),
  )) {
    const last = runs.at(-1);
    let run = {
      blocks: [block],
      top: y ?? (last ? last.top + last.height : 0),
      height: block.height + ROW_GAP,
    };
    // Blocks that would overlap join into one run, which centres on the mean of their wishes.
    for (let above = last; above && above.top + above.height > run.top; above = runs.at(-1)) {
      runs.pop();
      const share = run.blocks.length / (run.blocks.length + above.blocks.length);
      above.top += (run.top - above.height - above.top) * share;
      above.height += run.height;
      for (const member of run.blocks) above.blocks.push(member);
      run = above;
    }
    runs.push(run);
  }
  const tops = new Map<B, number>();
  for (const { blocks, top } of runs) {
    let y = Math.round(top);
    for (const block of blocks) {
      tops.set(block, y);
      y += block.height + ROW_GAP;
    }
  }
  return tops;
}

/** Sets unconnected groups in rows, to make a whole that is about as wide as a screen is for its height. */
function shelve<B>(groups: readonly Group<B>[]): Map<B, Point> {
  const area = groups.reduce((sum, { width, height }) => sum + (width + GROUP_GAP) * (height + GROUP_GAP), 0);
  const rowWidth = groups.reduce((widest, { width }) => Math.max(widest, width), Math.sqrt(area * 1.8));
  const places = new Map<B, Point>();
  let [left, top, bottom] = [0, 0, 0];
  for (const group of groups) {
    if (left > 0 && left + group.width > rowWidth) [left, top] = [0, bottom + GROUP_GAP];
    for (const [block, { x, y }] of group.places) places.set(block, { x: left + x, y: top + y });
    left += group.width + GROUP_GAP;
    bottom = Math.max(bottom, top + group.height);
  }
  return places;
}
