import type { PanelView } from '../../audio/panel.ts';
import { type Figure, figure } from '../../drawing/figure.ts';
import { fitText, textWidth } from '../../drawing/text-width.ts';
import { dataFileOf } from '../../graph/files/data-files.ts';
import { isChoiceParam, isNumberParam, isToggleParam } from '../../graph/node-spec.ts';
import type { Box } from '../../graph/svg/geometry.ts';
import type { SvgElement } from '../../graph/svg/tree.ts';
import { formatValue } from '../../graph/values/format-value.ts';
import { type FaceFiles, fileOf } from './files.ts';
import { knobPaths } from './knob.ts';
import {
  displayName,
  type Face,
  type FacePort,
  type FaceRow,
  faceOf,
  HEADER,
  LABEL_X,
  type Node,
  PADDING,
} from './measure.ts';
import { BOLD_SIZE, FAMILY_COLORS, TEXT_SIZE } from './theme.ts';

export const CORNER = 8;

/** An element's own stroke colour, from its style or its attribute. */
export function strokeOf({ attributes }: SvgElement): string | undefined {
  const stroke = (
    /(?:^|;)\s*stroke\s*:([^;]+)/.exec(attributes.style ?? '')?.[1] ?? attributes.stroke
  )?.trim();
  return stroke && /^(#\w+|(?!none)[a-z]+|(rgb|hsl)a?\([^()]*\))$/i.test(stroke) ? stroke : undefined;
}

export const tintOf = (node: Node): string => strokeOf(node.element) ?? FAMILY_COLORS[node.spec.family];

const text = (className: string, x: number, y: number, content: string, anchor?: 'end'): Figure =>
  figure('text', { class: className, x, y: y + 4, 'text-anchor': anchor }, content);

/** The body is drawn first, because a node with no transform is placed by its first shape. */
function drawFrame(node: Node, { width, height }: Face): Figure[] {
  const head = `M0 ${HEADER}V${CORNER}Q0 0 ${CORNER} 0H${width - CORNER}Q${width} 0 ${width} ${CORNER}V${HEADER}Z`;
  return [
    figure('rect', {
      class: node.faults.length > 0 ? 'ink-body ink-faulty' : 'ink-body',
      width,
      height,
      rx: CORNER,
    }),
    figure('path', { class: 'ink-head', d: head }),
  ];
}

/** A face too small to read: in a subpatch's miniature, or in a file that has no room for more. */
export function drawOutline(node: Node): Figure {
  const { width, height } = faceOf(node);
  return figure('rect', { class: 'ink-on', color: tintOf(node), width, height, rx: 2 * CORNER });
}

/** The one drawing of a node, for the screen and for the file. */
export function drawFace(node: Node, files: FaceFiles, withPanel = true): Figure {
  const face = faceOf(node);
  const { width, height, ports, rows, panel } = face;
  const rowNames = new Set(rows.map(({ name }) => name));
  return figure(
    'g',
    { color: tintOf(node), class: node.bypassed ? 'ink-bypassed' : undefined },
    ...drawFrame(node, face),
    figure('rect', { class: 'ink-wash', width, height, rx: CORNER }),
    text('ink-title', PADDING, HEADER / 2 + 0.5, fitText(node.label, BOLD_SIZE, width - 2 * PADDING)),
    ...ports.filter(({ name, end }) => end === 'from' || !rowNames.has(name)).map(drawPortLabel),
    ...(panel && withPanel ? [drawPanel(node, panel, files)] : []),
    ...drawKnobs(node, rows),
    ...rows.flatMap((row) => drawRow(node, row, files)),
    ...ports.map(({ x, y, signal, isParam }) =>
      figure('circle', {
        class: isParam ? 'ink-knobport' : `ink-${signal}-port`,
        cx: x,
        cy: y,
        r: isParam ? 3.5 : 5.5,
      }),
    ),
  );
}

const drawPortLabel = ({ name, end, x, y }: FacePort): Figure =>
  end === 'to'
    ? text('ink-label', PADDING, y, displayName(name))
    : text('ink-label', x - PADDING, y, displayName(name), 'end');

export function panelView(node: Node, { width, height }: Box, files: FaceFiles): PanelView {
  return { width, height, params: node.params, samples: fileOf(node, files)?.samples };
}

function drawPanel(node: Node, box: Box, files: FaceFiles): Figure {
  const panel = node.type?.panel;
  if (!panel) return figure('rect', { class: 'ink-well', ...box, rx: 4 });
  return figure(
    'g',
    { transform: `translate(${box.x} ${box.y})` },
    ...panel.draw(panelView(node, box, files)),
  );
}

/** All knobs share three paths, which keeps a large patch under the limit on elements. */
function drawKnobs({ params }: Node, rows: readonly FaceRow[]): Figure[] {
  const knobs = rows.flatMap(({ name, param, box }) =>
    isNumberParam(param) ? [knobPaths(box, param, Number(params[name]))] : [],
  );
  if (knobs.length === 0) return [];
  return (['track', 'turn', 'hand'] as const).map((part) =>
    figure('path', { class: `ink-${part}`, d: knobs.map((knob) => knob[part]).join('') }),
  );
}

function drawRow({ params }: Node, { name, param, box }: FaceRow, files: FaceFiles): Figure[] {
  const value = params[name] ?? param.default;
  const [left, right, y] = [
    isNumberParam(param) ? LABEL_X : PADDING,
    box.width - PADDING,
    box.y + box.height / 2,
  ];
  const label = text('ink-label', left, y, displayName(name));
  if (isToggleParam(param)) {
    return [
      label,
      figure('rect', {
        class: value ? 'ink-on' : 'ink-cell',
        x: right - 26,
        y: y - 7,
        width: 26,
        height: 14,
        rx: 7,
      }),
      figure('circle', { class: 'ink-ivory', cx: right - (value ? 7 : 19), cy: y, r: 5 }),
    ];
  }
  if (isChoiceParam(param)) {
    const chevron = figure('path', { class: 'ink-hand', d: `M${right - 7} ${y - 1.5}l3 3 3-3` });
    return [label, text('ink-text', right - 12, y, displayName(String(value)), 'end'), chevron];
  }
  const shown =
    'file' in param
      ? (files(String(value), dataFileOf(param))?.name ?? (String(value) || 'choose…'))
      : formatValue(value, param);
  const room = right - left - textWidth(displayName(name), TEXT_SIZE) - 4;
  return [label, text('ink-text', right, y, fitText(shown, TEXT_SIZE, room), 'end')];
}
