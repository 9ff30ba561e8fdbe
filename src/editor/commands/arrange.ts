import { type Box, ORIGIN, unionOf } from '../../../graph/svg/geometry.ts';
import { childElements, type SvgElement } from '../../../graph/svg/tree.ts';
import { beginMove } from '../artwork/transform.ts';
import type { Editor } from '../editor.ts';
import type { Command } from '../extension.ts';
import { outermost } from '../selection.ts';
import { hasSelection } from './edit.ts';

/** Gives the order that siblings should have, from back to front. */
type Reorder = (siblings: SvgElement[], isSelected: (element: SvgElement) => boolean) => SvgElement[];

const toFront: Reorder = (siblings, isSelected) => [
  ...siblings.filter((each) => !isSelected(each)),
  ...siblings.filter(isSelected),
];

/** Each run of selected elements changes places with the element in front of it. */
const forward: Reorder = (siblings, isSelected) => {
  const order: SvgElement[] = [];
  let run: SvgElement[] = [];
  for (const sibling of siblings) {
    if (isSelected(sibling)) run.push(sibling);
    else {
      order.push(sibling, ...run);
      run = [];
    }
  }
  return order.concat(run);
};

const reversed =
  (reorder: Reorder): Reorder =>
  (siblings, isSelected) =>
    reorder(siblings.toReversed(), isSelected).toReversed();

const ordering = (id: string, label: string, key: string, reorder: Reorder): Command => ({
  id,
  label,
  keys: [key],
  when: hasSelection,
  run({ editor }) {
    const selected = editor.selection.value;
    editor.edit((transaction) => {
      for (const parent of new Set([...selected].flatMap((element) => element.parent ?? []))) {
        const siblings = childElements(parent).filter((child) => editor.shapeOf(child));
        const order = reorder(siblings, (element) => selected.has(element));
        if (order.every((element, index) => element === siblings[index])) continue;
        let next: SvgElement | undefined;
        for (const element of order.toReversed()) {
          if (selected.has(element)) transaction.insert(parent, element, next);
          next = element;
        }
      }
    });
  },
});

export const orderCommands: readonly Command[] = [
  ordering('to-front', 'Bring to front', 'Mod+Shift+]', toFront),
  ordering('forward', 'Bring forward', 'Mod+]', forward),
  ordering('backward', 'Send backward', 'Mod+[', reversed(forward)),
  ordering('to-back', 'Send to back', 'Mod+Shift+[', reversed(toFront)),
];

type Axis = 'x' | 'y';

const SIZES = { x: 'width', y: 'height' } as const;

export const movableSelection = (editor: Editor): SvgElement[] =>
  outermost(editor.selection.value).filter((element) => editor.shapeOf(element)?.move);

/** `targets` gets the boxes in order along the axis, and gives where each should start. */
function lineUp(
  id: string,
  label: string,
  axis: Axis,
  fewest: number,
  targets: (boxes: Box[], all: Box) => number[],
): Command {
  return {
    id,
    label,
    section: fewest > 2 ? 'distribute' : axis,
    when: ({ editor }) => editor.allows('move') && movableSelection(editor).length >= fewest,
    run({ editor }) {
      const items = movableSelection(editor)
        .flatMap((element) => {
          const box = editor.boundsOf(element);
          return box ? [{ box, drag: beginMove(editor, [element]) }] : [];
        })
        .sort((a, b) => a.box[axis] - b.box[axis]);
      const boxes = items.map(({ box }) => box);
      const all = unionOf(boxes);
      const starts = all ? targets(boxes, all) : [];
      editor.edit((transaction) => {
        for (const [index, { box, drag }] of items.entries()) {
          drag(transaction, { ...ORIGIN, [axis]: (starts[index] ?? box[axis]) - box[axis] });
        }
      });
    },
  };
}

const align = (name: string, axis: Axis, fraction: number): Command =>
  lineUp(`align-${name}`, `Align ${name}`, axis, 2, (boxes, all) =>
    boxes.map((box) => all[axis] + (all[SIZES[axis]] - box[SIZES[axis]]) * fraction),
  );

const distribute = (name: string, axis: Axis): Command =>
  lineUp(`distribute-${name}`, `Distribute ${name}`, axis, 3, (boxes, all) => {
    const sizes = boxes.map((box) => box[SIZES[axis]]);
    const gap = (all[SIZES[axis]] - sizes.reduce((sum, size) => sum + size, 0)) / (sizes.length - 1);
    let end = all[axis];
    return sizes.map((size) => {
      end += size + gap;
      return end - size - gap;
    });
  });

export const alignCommands: readonly Command[] = [
  align('left', 'x', 0),
  align('center', 'x', 0.5),
  align('right', 'x', 1),
  align('top', 'y', 0),
  align('middle', 'y', 0.5),
  align('bottom', 'y', 1),
  distribute('horizontally', 'x'),
  distribute('vertically', 'y'),
];
