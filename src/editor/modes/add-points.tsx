import { signal } from '@preact/signals';
import { between, distance, type Point } from '../../../graph/svg/geometry.ts';
import { transformPoint } from '../../../graph/svg/matrix.ts';
import { formatPath, type Segment } from '../../../graph/svg/shapes/path-data.ts';
import { formatPoints } from '../../../graph/svg/shapes/shape-box.ts';
import type { AttributeValues, SvgElement } from '../../../graph/svg/tree.ts';
import { containerMatrix } from '../artwork/geometry.ts';
import type { Editor } from '../editor.ts';
import type { Gesture } from '../extension.ts';
import { insertNew, newPaint, onScreen, placed } from './add.ts';

export type PointsTag = 'polyline' | 'polygon' | 'path';

/** A point, and for a smooth one, the control point by which the curve leaves it. */
interface Knot {
  readonly point: Point;
  readonly handle?: Point;
}

const SAME_POINT_PIXELS = 7;

function segmentBetween(from: Knot | undefined, { point, handle }: Knot): Segment {
  const curved = from && (from.handle || handle);
  const controls = curved ? [from.handle ?? from.point, handle ? between(handle, point, 2) : point] : [];
  return { command: from ? (curved ? 'C' : 'L') : 'M', relative: false, controls, to: point };
}

function geometryOf(tag: PointsTag, knots: readonly Knot[], closed: boolean): AttributeValues {
  if (tag !== 'path') return { points: formatPoints(knots.map(({ point }) => point)) };
  const segments = knots.map((knot, index) => segmentBetween(knots[index - 1], knot));
  const closing = closed && knots[0] && segmentBetween(knots.at(-1), knots[0]);
  if (closing && closing.command === 'C') segments.push(closing);
  return { d: formatPath(segments) + (closed ? ' Z' : '') };
}

/** Click by click. In a path, a drag pulls a curve out of its point. */
export function byPoints(editor: Editor, tag: PointsTag): Gesture {
  const knots = signal<readonly Knot[]>([]);
  /** Where the button went down. It becomes a knot on release, so that a pinch or a long press adds none. */
  let pressed: Knot | undefined;
  let draft: SvgElement | undefined;

  function draw(next?: Knot): void {
    const geometry = geometryOf(tag, next ? [...knots.value, next] : knots.value, false);
    const element = draft ?? insertNew(editor, tag, { ...geometry, ...newPaint(editor, tag === 'polygon') });
    draft = element;
    editor.edit((transaction) => transaction.set(element, geometry));
  }

  const canEnd = (closed: boolean): boolean => knots.value.length >= (closed ? 3 : 2);

  function end(closed: boolean): void {
    if (!canEnd(closed)) return;
    editor.edit((transaction) => draft && transaction.remove(draft));
    const finalTag = tag === 'path' ? tag : closed ? 'polygon' : 'polyline';
    editor.select([
      insertNew(editor, finalTag, { ...geometryOf(tag, knots.value, closed), ...newPaint(editor, closed) }),
    ]);
    editor.finish();
  }

  const isNear = (knot: Knot | undefined, point: Point): boolean =>
    knot !== undefined && distance(knot.point, point) < onScreen(editor, SAME_POINT_PIXELS);
  const endAsMeant = (): void => end(tag === 'polygon' && canEnd(true));

  return {
    spansClicks: true,
    hint: tag === 'path' ? 'Click for a corner, drag for a curve.' : 'Click each point.',
    pointerDown({ point }) {
      pressed = { point: placed(editor, point) };
    },
    pointerMove({ point, dragged }) {
      const here = placed(editor, point);
      if (pressed && dragged) pressed = tag === 'path' ? { ...pressed, handle: here } : { point: here };
      if (knots.value.length > 0) draw(pressed && dragged ? pressed : { point: here });
    },
    pointerUp() {
      const knot = pressed;
      pressed = undefined;
      if (!knot || isNear(knots.value.at(-1), knot.point)) return;
      if (canEnd(true) && isNear(knots.value[0], knot.point)) return end(true);
      knots.value = [...knots.value, knot];
      draw();
    },
    doubleClick: endAsMeant,
    commands: [
      {
        id: 'close',
        label: 'Close',
        keys: tag === 'polygon' ? ['Enter'] : [],
        when: () => canEnd(true),
        run: () => end(true),
      },
      {
        id: 'finish-open',
        label: 'Finish open',
        keys: ['Enter'],
        when: () => canEnd(false),
        run: () => end(false),
      },
      {
        id: 'remove-last-point',
        label: 'Remove last point',
        keys: ['Backspace', 'Delete', 'Mod+Z'],
        when: () => knots.value.length > 0,
        run() {
          knots.value = knots.value.slice(0, -1);
          draw();
        },
      },
    ],
    overlay: () =>
      knots.value.map(({ point }, index) => {
        const { x, y } = editor.view.toScreen(transformPoint(containerMatrix(editor), point));
        return <circle key={index} class="ink-anchor" cx={x} cy={y} r={4} />;
      }),
  };
}
