import { inflate, round } from '../../../graph/svg/geometry.ts';
import { invert, transformBox } from '../../../graph/svg/matrix.ts';
import { parseLength, viewportOf } from '../../../graph/svg/shapes/length.ts';
import { boundsOfAll, containerMatrix } from '../artwork/geometry.ts';
import type { Command } from '../extension.ts';
import { selectableIn } from '../selection.ts';

/** Room for strokes, as a share of the drawing's longer side. */
const MARGIN = 0.03;

/** The same unit, so that the drawing keeps its size on paper. A percentage stays as it is. */
const resized = (length: string | undefined, factor: number): string | undefined =>
  parseLength(length)
    ? length?.replace(/[-+]?[\d.]+(?:e[-+]?\d+)?/i, (number) => String(round(Number(number) * factor)))
    : length;

export const fitPage: Command = {
  id: 'fit-page',
  label: 'Fit page to drawing',
  section: 'page',
  when: ({ editor }) =>
    editor.settings.value.page && !editor.scope.value && editor.document.root !== editor.document.top,
  run({ editor }) {
    const { root } = editor.document;
    const bounds = boundsOfAll(editor, selectableIn(editor));
    if (!bounds) return;
    const drawn = transformBox(invert(containerMatrix(editor)), bounds);
    const page = inflate(drawn, MARGIN * Math.max(drawn.width, drawn.height));
    const old = viewportOf(root) ?? page;
    editor.edit((transaction) =>
      transaction.set(root, {
        viewBox: [page.x, page.y, page.width, page.height].map((value) => round(value)).join(' '),
        width: resized(root.attributes.width, page.width / old.width),
        height: resized(root.attributes.height, page.height / old.height),
      }),
    );
  },
};
