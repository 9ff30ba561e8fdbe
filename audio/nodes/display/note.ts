import { wrapText } from '../../../drawing/text-width.ts';
import { defineNode } from '../../define-node.ts';
import { label } from '../parts/drawing.ts';

const WIDTH = 228;
const TEXT_SIZE = 12;
const LINE_HEIGHT = 16;
const MAX_LINES = 200;

const linesOf = (text: string): string[] =>
  text
    .split('\n', MAX_LINES)
    .flatMap((paragraph) => wrapText(paragraph.trim(), TEXT_SIZE, WIDTH))
    .slice(0, MAX_LINES);

export const note = defineNode({
  type: 'note',
  family: 'display',
  help: 'A comment: text that explains a patch. It makes no sound.',
  params: { text: { default: 'Double-click here to write.', multiline: true, hidden: true } },
  panel: {
    width: WIDTH,
    height: ({ text }) => linesOf(text).length * LINE_HEIGHT,
    draw: ({ params }) =>
      linesOf(params.text).flatMap((line, row) =>
        line ? [label({ x: 0, y: (row + 0.5) * LINE_HEIGHT }, line, undefined, 'ink-text')] : [],
      ),
  },
});
