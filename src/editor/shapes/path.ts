import { between, minus, ORIGIN, type Point, plus, round } from '../../../graph/svg/geometry.ts';
import { degrees, rotation, transformPoint } from '../../../graph/svg/matrix.ts';
import {
  type Arc,
  formatPath,
  parsePath,
  type Segment,
  transformPath,
} from '../../../graph/svg/shapes/path-data.ts';
import {
  closedStartOf,
  convertSegment,
  moveEndPoint,
  removeEndPoint,
  spliceSegment,
  splitSegment,
} from '../../../graph/svg/shapes/path-edit.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import type { Anchor, MenuItem, Shape } from '../extension.ts';
import { geometricShape } from './by-geometry.ts';

type Write = (transaction: Transaction, d: string) => void;
/** Makes a change to which segments there are. */
type Reshape = (
  transaction: Transaction,
  change: (segments: readonly Segment[]) => readonly Segment[],
) => void;

/** One segment of a path, with the means to write the path back. */
interface Place {
  readonly segments: readonly Segment[];
  readonly index: number;
  readonly segment: Segment;
  readonly from: Point;
  readonly write: Write;
  readonly reshape: Reshape;
}

const replacing = ({ segments, index, segment }: Place, changes: Partial<Segment>): Segment[] =>
  spliceSegment(segments, index, { ...segment, ...changes });

function anchorAt(
  place: Place,
  label: string,
  point: Point,
  stem: Point | undefined,
  pathAt: (to: Point) => Segment[],
): Anchor {
  return {
    label,
    point,
    stem,
    moveTo: (to, transaction) => place.write(transaction, formatPath(pathAt(to))),
  };
}

/** The handles stand half a radius from the middle of the chord, which no change to the arc moves. */
function arcAnchors(place: Place, arc: Arc): Anchor[] {
  const middle = between(place.from, place.segment.to);
  const handle = (label: string, offset: Point, changesAt: (along: Point) => Partial<Arc>): Anchor => {
    const point = plus(middle, transformPoint(rotation(arc.rotation), offset));
    return anchorAt(place, `${label} of arc ${place.index + 1}`, point, middle, (to) => {
      const along = transformPoint(rotation(-arc.rotation), minus(to, middle));
      return replacing(place, { arc: { ...arc, ...changesAt(along) } });
    });
  };
  return [
    handle('First radius', { x: arc.rx / 2, y: 0 }, ({ x }) => ({ rx: round(2 * Math.abs(x), 4) })),
    handle('Second radius', { x: 0, y: arc.ry / 2 }, ({ y }) => ({ ry: round(2 * Math.abs(y), 4) })),
    handle('Rotation', { x: -arc.rx / 2, y: 0 }, ({ x, y }) => ({
      rotation: round((arc.rotation + degrees(Math.atan2(-y, -x))) % 360, 1),
    })),
  ];
}

const KINDS = [
  ['Line', 'L'],
  ['Quadratic curve', 'Q'],
  ['Cubic curve', 'C'],
  ['Arc', 'A'],
] as const;

function pointActions(place: Place): MenuItem[] {
  const { segments, index, segment, write, reshape } = place;
  const { arc } = segment;
  const action = (label: string, result: readonly Segment[]): MenuItem => ({
    label,
    run: ({ editor }) => editor.edit((transaction) => write(transaction, formatPath(result))),
  });
  const reshaping = (label: string, change: (at: Place) => readonly Segment[]): MenuItem => {
    const apply = (other: readonly Segment[]): readonly Segment[] =>
      change({
        ...place,
        segments: other,
        segment: other[index] ?? segment,
        from: other[index - 1]?.to ?? ORIGIN,
      });
    return { label, run: ({ editor }) => editor.edit((transaction) => reshape(transaction, apply)) };
  };
  const remove =
    segments.length > 2 ? [reshaping('Remove point', (at) => removeEndPoint(at.segments, index))] : [];
  if (segment.command === 'M') return remove;
  const kinds = KINDS.map(([label, command]) =>
    reshaping(label, (at) => replacing(at, convertSegment(at.segment, at.from, command))),
  );
  const own = arc
    ? [
        action('Flip arc', replacing(place, { arc: { ...arc, sweep: !arc.sweep } })),
        action(
          arc.large ? 'Take the short way' : 'Take the long way',
          replacing(place, { arc: { ...arc, large: !arc.large } }),
        ),
      ]
    : [
        reshaping('Insert point', (at) =>
          spliceSegment(at.segments, index, ...splitSegment(at.segment, at.from)),
        ),
      ];
  return [{ label: 'Make segment', items: kinds }, ...own, ...remove];
}

/** The handles of path data, which may be an element's `d` or a frame of its animation. */
export function pathAnchors(d: string | undefined, write: Write, reshapeAll?: Reshape): Anchor[] {
  const segments = parsePath(d) ?? [];
  const reshape: Reshape =
    reshapeAll ?? ((transaction, change) => write(transaction, formatPath(change(segments))));
  const merged = new Set(segments.map((_, index) => closedStartOf(segments, index)));
  const places = segments.map((segment, index) => ({
    segments,
    index,
    segment,
    write,
    reshape,
    from: segments[index - 1]?.to ?? ORIGIN,
  }));

  const controls = places.flatMap((place) => {
    const { segment, index, from } = place;
    if (segment.arc) return arcAnchors(place, segment.arc);
    return segment.controls.map((control, which) =>
      anchorAt(
        place,
        `Control ${which + 1} of point ${index + 1}`,
        control,
        which === 0 ? from : segment.to,
        (to) => replacing(place, { controls: segment.controls.with(which, to) }),
      ),
    );
  });
  const ends = places
    .filter(({ segment, index }) => segment.command !== 'Z' && !merged.has(index))
    .map((place) => ({
      ...anchorAt(place, `Point ${place.index + 1}`, place.segment.to, undefined, (to) =>
        moveEndPoint(segments, place.index, to),
      ),
      actions: () => pointActions(place),
    }));
  return [...controls, ...ends];
}

export const pathShape: Shape = geometricShape({
  tag: 'path',
  attributes: ['d'],
  transform(_, element) {
    const segments = parsePath(element.attributes.d);
    return (matrix) => segments && { d: formatPath(transformPath(segments, matrix)) };
  },
  anchors: (_, element) =>
    pathAnchors(element.attributes.d, (transaction, d) => transaction.set(element, { d })),
});
