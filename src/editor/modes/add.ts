import { distance, minus, type Point, plus, tidy } from '../../../graph/svg/geometry.ts';
import { invert, transformPoint } from '../../../graph/svg/matrix.ts';
import { type AttributeValues, createElement, type SvgElement } from '../../../graph/svg/tree.ts';
import { containerMatrix } from '../artwork/geometry.ts';
import type { Editor } from '../editor.ts';
import type { Gesture, Mode } from '../extension.ts';

/** The colour of new things. */
export const INK = '#4c6ef5';

/** Draws a new element. Each flow is a way to gather its points. */
export const add: Mode<(editor: Editor) => Gesture> = {
  name: 'add',
  cursor: 'crosshair',
  enter(editor, flow) {
    editor.select([]);
    return flow(editor);
  },
};

/** A snapped document point in the coordinates that a new element is written in. */
export function placed(editor: Editor, point: Point): Point {
  const { x, y } = transformPoint(invert(containerMatrix(editor)), editor.snap(point));
  return { x: tidy(x), y: tidy(y) };
}

/** A length in document units that is about this many pixels on the screen now, to one significant digit. */
export const onScreen = (editor: Editor, pixels: number, digits = 1): number =>
  Number((pixels / editor.view.camera.value.zoom).toPrecision(digits));

export const newPaint = (editor: Editor, filled: boolean): AttributeValues => ({
  fill: filled ? (editor.settings.value.page ? '#c9d6ff' : INK) : 'none',
  // With no page, a tint suits a light and a dark canvas alike, and leaves legible what the shape frames.
  'fill-opacity': filled && !editor.settings.value.page ? 0.12 : undefined,
  stroke: INK,
  'stroke-width': onScreen(editor, 2),
});

export function insertNew(
  editor: Editor,
  tag: string,
  attributes: AttributeValues,
  text?: string,
): SvgElement {
  const element = createElement(tag, attributes, text ? [text] : []);
  editor.edit((transaction) => transaction.insert(editor.container(), element));
  return element;
}

export interface TwoPointShape {
  readonly tag: string;
  readonly filled: boolean;
  geometry(from: Point, to: Point): Readonly<Record<string, number>>;
}

/** Constrains an offset to horizontal, vertical or 45°. For a box that means square. */
function evened({ x, y }: Point, mayBeFlat: boolean): Point {
  const side = Math.max(Math.abs(x), Math.abs(y));
  const along = (value: number): number =>
    mayBeFlat && Math.abs(value) < side / 2 ? 0 : value < 0 ? -side : side;
  return { x: along(x), y: along(y) };
}

/** Takes a drag, or a click at each end. */
export function byTwoPoints(editor: Editor, { tag, filled, geometry }: TwoPointShape): Gesture {
  let draft: { element: SvgElement; from: Point } | undefined;
  const valuesAt = (from: Point, to: Point): AttributeValues =>
    Object.fromEntries(Object.entries(geometry(from, to)).map(([name, value]) => [name, tidy(value)]));

  const gesture: Gesture = {
    hint: 'Drag, or click at each end. Shift keeps it even.',
    pointerDown({ point }) {
      const from = placed(editor, point);
      draft ??= {
        from,
        element: insertNew(editor, tag, { ...valuesAt(from, from), ...newPaint(editor, filled) }),
      };
    },
    pointerMove({ point, shift }) {
      if (!draft) return;
      const { element, from } = draft;
      const span = minus(placed(editor, point), from);
      editor.edit((transaction) =>
        transaction.set(element, valuesAt(from, plus(from, shift ? evened(span, !filled) : span))),
      );
    },
    pointerUp(pointer) {
      if (!draft || distance(draft.from, placed(editor, pointer.point)) < onScreen(editor, 3)) return;
      gesture.pointerMove?.(pointer);
      editor.select([draft.element]);
      editor.finish();
    },
  };
  return gesture;
}
