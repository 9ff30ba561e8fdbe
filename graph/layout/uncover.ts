import { groupBy } from '../../common/collections.ts';
import type { Point } from '../svg/geometry.ts';
import { type LayoutCable, type LayoutNode, ROW_GAP } from './layout-node.ts';

const ROUNDS = 6;
const SHIFTS = [16, 32, 64, 96, 128, 192, 256].flatMap((shift) => [shift, -shift]);
/** The cost of a cable that runs behind a node, in the units that a cable's slope costs. */
const HIDING_COST = 500;
const CLEARANCE = 10;

interface Spot extends LayoutNode {
  readonly x: number;
  y: number;
}

/** A cable that goes past a node, with the shares of its rise that it has made at the node's two edges. */
interface Passing {
  readonly cable: LayoutCable<Spot>;
  readonly spot: Spot;
  readonly entering: number;
  readonly leaving: number;
}

/** Smootherstep, which is close to the S shape of a drawn cable. */
const ease = (share: number): number => share ** 3 * (10 - share * (15 - 6 * share));

const riseOf = ({ from, to, fromY, toY }: LayoutCable<Spot>): number => to.y + toY - from.y - fromY;

function passingsOf(cable: LayoutCable<Spot>, spots: readonly Spot[]): Passing[] {
  const [start, end] = [cable.from.x + cable.from.width, cable.to.x];
  const shareAt = (x: number): number => ease(Math.max(0, x - start) / (end - start));
  return spots
    .filter(({ x, width }) => x + width > start && x < end)
    .map((spot) => ({ cable, spot, entering: shareAt(spot.x), leaving: shareAt(spot.x + spot.width) }));
}

function isHidden({ cable, spot, entering, leaving }: Passing): boolean {
  const [start, rise] = [cable.from.y + cable.fromY - spot.y, riseOf(cable)];
  const [a, b] = [start + rise * entering, start + rise * leaving];
  return Math.max(a, b) > -CLEARANCE && Math.min(a, b) < spot.height + CLEARANCE;
}

/** Moves one node of a column, and with it those that are in its way. */
function push(column: readonly Spot[], moved: Spot, shift: number): void {
  moved.y += shift;
  const inLine = shift > 0 ? column : column.toReversed();
  let last = moved;
  for (const spot of inLine.slice(inLine.indexOf(moved) + 1)) {
    spot.y =
      shift > 0
        ? Math.max(spot.y, last.y + last.height + ROW_GAP)
        : Math.min(spot.y, last.y - spot.height - ROW_GAP);
    last = spot;
  }
}

/** Tries each shift of each node of a column, and keeps those that lower the cost. */
function improve(
  column: readonly Spot[],
  allCables: readonly LayoutCable<Spot>[],
  allPassings: readonly Passing[],
): void {
  const isHere = ({ x }: Spot): boolean => x === column[0]?.x;
  const endsHere = ({ from, to }: LayoutCable<Spot>): boolean => isHere(from) || isHere(to);
  const cables = allCables.filter(endsHere);
  const passings = allPassings.filter(({ cable, spot }) => endsHere(cable) || isHere(spot));
  const cost = (): number =>
    cables.reduce((sum, cable) => sum + Math.abs(riseOf(cable)), 0) +
    passings.reduce((sum, passing) => sum + (isHidden(passing) ? HIDING_COST : 0), 0);

  let least = cost();
  for (const spot of column) {
    for (const shift of SHIFTS) {
      const before = column.map((member) => ({ member, y: member.y }));
      push(column, spot, shift);
      const now = cost();
      if (now < least) least = now;
      else for (const { member, y } of before) member.y = y;
    }
  }
}

/**
 * Slides nodes up and down in their columns, so that cables which skip a column pass between them.
 * Its time grows with the cube of their number.
 */
export function uncoverCables<B extends LayoutNode>(
  places: ReadonlyMap<B, Point>,
  cables: readonly LayoutCable<B>[],
): ReadonlyMap<B, Point> {
  const spots = new Map(
    Array.from(places, ([node, place]) => [node, { ...place, width: node.width, height: node.height }]),
  );
  const all: Spot[] = [...spots.values()].sort((a, b) => a.y - b.y);
  const between = cables.map((cable) => ({
    ...cable,
    from: spots.get(cable.from) as Spot,
    to: spots.get(cable.to) as Spot,
  }));
  const passings = between.flatMap((cable) => passingsOf(cable, all));
  const columns = [...groupBy(all, ({ x }) => x).values()];
  for (let round = 0; round < ROUNDS && passings.some(isHidden); round++) {
    for (const column of columns) improve(column, between, passings);
  }
  return spots;
}
