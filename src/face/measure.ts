import type { NodeType } from '../../audio/define-node.ts';
import { textWidth } from '../../drawing/text-width.ts';
import { portsOf } from '../../graph/connector.ts';
import type { PatchNode } from '../../graph/node.ts';
import {
  isChoiceParam,
  isNumberParam,
  isPortParam,
  isToggleParam,
  own,
  type Param,
  type Signal,
} from '../../graph/node-spec.ts';
import type { Box, Point } from '../../graph/svg/geometry.ts';
import { clamp } from '../../graph/values/taper.ts';
import { subpatchPanel } from './subpatch-panel.ts';
import { BOLD_SIZE, TEXT_SIZE } from './theme.ts';

export const HEADER = 28;
export const PADDING = 12;
/** Where a knob's name starts. */
export const LABEL_X = 36;

const PORT_ROW = 22;
const PARAM_ROW = 24;
const GAP = 4;
const MIN_WIDTH = 132;
const MAX_TEXT_WIDTH = 324;
const NUMBER_WIDTH = 54;
const MINIATURE = { width: 156, height: 72 };

export interface FacePort extends Point {
  readonly name: string;
  /** The end of a connector that it takes. */
  readonly end: 'from' | 'to';
  readonly signal: Signal;
  readonly isParam: boolean;
}

export interface FaceRow {
  readonly name: string;
  readonly param: Param;
  readonly box: Box;
}

/** Where everything is on a face, from its top left corner. */
export interface Face {
  readonly width: number;
  readonly height: number;
  readonly ports: readonly FacePort[];
  readonly rows: readonly FaceRow[];
  /** The room for the type's panel, or for a subpatch's miniature. */
  readonly panel: Box | undefined;
}

export type Node = PatchNode<NodeType>;

export const displayName = (name: string): string => name.replaceAll('-', ' ');

const nameWidth = (name = ''): number => textWidth(displayName(name), TEXT_SIZE);

function rowWidth(name: string, param: Param): number {
  if (isNumberParam(param)) return LABEL_X + nameWidth(name) + 8 + (param.unit ? NUMBER_WIDTH : 38) + PADDING;
  if (isToggleParam(param)) return 2 * PADDING + nameWidth(name) + 36;
  const value = isChoiceParam(param)
    ? Math.max(...param.options.map((option) => nameWidth(option))) + 14
    : 96;
  return 2 * PADDING + nameWidth(name) + 12 + value;
}

/** A subpatch's panel is shown at its own size, within these bounds. */
const PANEL_SIDES = { least: 156, most: 480 };

function panelSize(node: Node): { width: number; height: number } | undefined {
  const { type, params } = node;
  const drawn = subpatchPanel(node);
  if (drawn) {
    const side = Math.max(drawn.width, drawn.height);
    const scale = clamp(side, PANEL_SIDES.least, PANEL_SIDES.most) / side;
    return { width: Math.round(drawn.width * scale), height: Math.round(drawn.height * scale) };
  }
  if (type?.role === 'subpatch') return MINIATURE;
  if (!type?.panel) return undefined;
  const { width = 0, height } = type.panel;
  return { width, height: typeof height === 'number' ? height : height(params) };
}

function measure(node: Node, leastWidth: number, panel: { width: number; height: number } | undefined): Face {
  const { spec } = node;
  const outputs = portsOf(node, 'from');
  // A parameter with no row of its own still needs a place for its port.
  const inputs = portsOf(node, 'to').filter((name) => own(spec.params, name)?.hidden ?? name in spec.inputs);
  const params = Object.entries(spec.params).filter(([, param]) => !param.hidden);
  const portRows = Math.max(inputs.length, outputs.length);

  const isBetween = node.type?.panel?.between ?? false;
  const margin = (names: readonly string[]): number =>
    isBetween && names.length > 0
      ? Math.ceil(Math.max(...names.map(nameWidth))) + PADDING + 2 * GAP
      : PADDING;
  const [left, right] = [margin(inputs), margin(outputs)];

  const widths = [
    MIN_WIDTH,
    (panel?.width ?? 0) + left + right,
    leastWidth,
    ...Array.from(
      { length: portRows },
      (_, row) => nameWidth(inputs[row]) + nameWidth(outputs[row]) + 4 * PADDING,
    ),
    ...params.map(([name, param]) => rowWidth(name, param)),
  ];
  const width = Math.ceil(Math.max(...widths) / PADDING) * PADDING;

  const port = (end: 'from' | 'to', name: string, y: number): FacePort => {
    const signal = own(end === 'from' ? spec.outputs : spec.inputs, name);
    return { name, end, x: end === 'from' ? width : 0, y, signal: signal ?? 'control', isParam: !signal };
  };
  const portY = (row: number): number => HEADER + GAP + (row + 0.5) * PORT_ROW;
  const ports = [
    ...inputs.map((name, row) => port('to', name, portY(row))),
    ...outputs.map((name, row) => port('from', name, portY(row))),
  ];

  let y = HEADER + GAP + portRows * PORT_ROW;
  const top = isBetween ? HEADER + GAP : y + GAP;
  const panelBox = panel && { x: left, y: top, width: width - left - right, height: panel.height };
  if (panel) y = Math.max(y, top + panel.height + GAP);

  const rows = params.map(([name, param], row) => {
    const box = { x: 0, y: y + row * PARAM_ROW, width, height: PARAM_ROW };
    if (isPortParam(param)) ports.push(port('to', name, box.y + PARAM_ROW / 2));
    return { name, param, box };
  });
  return { width, height: y + rows.length * PARAM_ROW + GAP + 2, ports, rows, panel: panelBox };
}

/** The face widens for a long name or formula, up to a point. */
function widthOfTexts({ label, spec, params }: Node): number {
  let width = textWidth(label.slice(0, 60), BOLD_SIZE);
  for (const [name, param] of Object.entries(spec.params)) {
    const value = params[name];
    if (typeof value !== 'string' || param.hidden || 'options' in param || 'file' in param) continue;
    width = Math.max(width, nameWidth(name) + PADDING + textWidth(value.slice(0, 80), TEXT_SIZE));
  }
  return Math.min((Math.ceil(width / PADDING) + 2) * PADDING, MAX_TEXT_WIDTH);
}

// A cache of layouts, as thousands of nodes share a handful of them.
const faces = new WeakMap<Node['spec'], Map<string, Face>>();

export function faceOf(node: Node): Face {
  const panel = panelSize(node);
  const leastWidth = widthOfTexts(node);
  const variants = faces.get(node.spec) ?? new Map<string, Face>();
  const key = `${leastWidth} ${panel?.height}`;
  const face = variants.get(key) ?? measure(node, leastWidth, panel);
  faces.set(node.spec, variants.set(key, face));
  return face;
}

/** A cable to a port that does not exist ends at the header, so that it can be seen and mended. */
export function portPoint(face: Face, end: 'from' | 'to', name: string): Point {
  const port = face.ports.find((candidate) => candidate.end === end && candidate.name === name);
  return port ?? { x: end === 'from' ? face.width : 0, y: HEADER / 2 };
}
