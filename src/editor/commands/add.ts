import { boxAround, centerOf, distance, round } from '../../../graph/svg/geometry.ts';
import { addPicture } from '../artwork/pictures.ts';
import type { Editor } from '../editor.ts';
import type { ActionContext, Command, Gesture } from '../extension.ts';
import { chooseFiles } from '../input/choose-files.ts';
import { add, byTwoPoints, type TwoPointShape } from '../modes/add.ts';
import { byPoints } from '../modes/add-points.tsx';
import { editText } from '../modes/edit-text.tsx';
import { byHand } from '../modes/pencil.ts';

const showsArtwork = ({ editor }: ActionContext): boolean => editor.scope.value === undefined;

const drawing = (tag: string, label: string, flow: (editor: Editor) => Gesture): Command => ({
  id: `add-${tag}`,
  label,
  when: showsArtwork,
  run: ({ editor }) => editor.enter(add, flow),
});

const dragged = (label: string, shape: TwoPointShape): Command =>
  drawing(shape.tag, label, (editor) => byTwoPoints(editor, shape));

export const addCommands: readonly Command[] = [
  dragged('Rectangle', { tag: 'rect', filled: true, geometry: (from, to) => ({ ...boxAround([from, to]) }) }),
  dragged('Circle', {
    tag: 'circle',
    filled: true,
    geometry: (from, to) => ({ cx: from.x, cy: from.y, r: round(distance(from, to)) }),
  }),
  dragged('Ellipse', {
    tag: 'ellipse',
    filled: true,
    geometry(from, to) {
      const box = boxAround([from, to]);
      return { cx: centerOf(box).x, cy: centerOf(box).y, rx: box.width / 2, ry: box.height / 2 };
    },
  }),
  dragged('Line', {
    tag: 'line',
    filled: false,
    geometry: (from, to) => ({ x1: from.x, y1: from.y, x2: to.x, y2: to.y }),
  }),
  drawing('polyline', 'Polyline', (editor) => byPoints(editor, 'polyline')),
  drawing('polygon', 'Polygon', (editor) => byPoints(editor, 'polygon')),
  drawing('path', 'Path', (editor) => byPoints(editor, 'path')),
  drawing('pencil', 'Pencil', byHand),
  drawing('text', 'Text', (editor) => ({
    hint: 'Click where the text starts.',
    pointerUp: ({ point }) => editor.enter(editText, { point }),
  })),
  {
    id: 'add-image',
    label: 'Image…',
    when: showsArtwork,
    async run({ editor, point }) {
      const [file] = await chooseFiles('image/*');
      if (file) await addPicture(editor, file, point);
    },
  },
];
