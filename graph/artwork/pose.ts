// Where the shapes of a panel stand. A share is a value's place between its ends, from 0 to 1.

import { isChoiceParam, isNumberParam, isToggleParam, type Param, type ParamValue } from '../node-spec.ts';
import type { Patch } from '../patch.ts';
import type { SvgDocument } from '../svg/document.ts';
import { type Box, between, minus, ORIGIN, type Point, plus, unionOf } from '../svg/geometry.ts';
import {
  formatTransform,
  type Matrix,
  multiply,
  parseTransform,
  transformBox,
  transformPoint,
  transformWithin,
} from '../svg/matrix.ts';
import { parseNumbers } from '../svg/text/numbers.ts';
import type { Transaction } from '../svg/transaction.ts';
import type { SvgElement } from '../svg/tree.ts';
import { clamp, travelOf, valueAt } from '../values/taper.ts';
import { AS_DRAWN, type DrawnControl, formatTravel, type Pose, panelOf, panelShapes } from './panel.ts';
import { ownBox } from './shape-path.ts';

export function shareOfValue(param: Param, value: ParamValue): number {
  if (isNumberParam(param)) return travelOf(param, Number(value));
  return isChoiceParam(param)
    ? param.options.indexOf(String(value)) / Math.max(1, param.options.length - 1)
    : Number(value);
}

export function valueAtShare(param: Param, share: number): ParamValue {
  if (isNumberParam(param)) return valueAt(param, share);
  if (!isChoiceParam(param)) return isToggleParam(param) ? share >= 0.5 : param.default;
  return param.options[Math.round(clamp(share, 0, 1) * (param.options.length - 1))] ?? param.default;
}

export const controlValue = (patch: Patch, { node, port, param }: DrawnControl): ParamValue =>
  patch.node(node)?.params[port] ?? param?.default ?? 0;

export const controlShare = (patch: Patch, control: DrawnControl): number =>
  control.param ? shareOfValue(control.param, controlValue(patch, control)) : 0;

export const addPoses = (a: Pose, b: Pose): Pose => ({ ...plus(a, b), angle: a.angle + b.angle });

export const poseAt = ({ travel: [from, to] }: DrawnControl, share: number): Pose => ({
  ...between(from, to, share),
  angle: from.angle + (to.angle - from.angle) * share,
});

/** The point about which a shape turns and grows, in its parent's coordinates. `data-pivot` is in shares of its box. */
export function pivotOf(svg: SvgDocument, element: SvgElement): Point {
  const [across = 0.5, down = 0.5] = parseNumbers(element.attributes['data-pivot']);
  const box = ownBox(svg, element);
  const pivot = box ? { x: box.x + box.width * across, y: box.y + box.height * down } : ORIGIN;
  return transformPoint(parseTransform(element.attributes.transform), pivot);
}

/** The shape's transform when it stands in a pose. */
export function posedMatrix(drawn: Matrix, pivot: Point, { x, y, angle }: Pose, size = 1): Matrix {
  const [a, b] = [size * Math.cos((angle * Math.PI) / 180), size * Math.sin((angle * Math.PI) / 180)];
  const [e, f] = [pivot.x + x - a * pivot.x + b * pivot.y, pivot.y + y - b * pivot.x - a * pivot.y];
  return multiply({ a, b, c: -b, d: a, e, f }, drawn);
}

/** For a saved picture: draws each control where its value puts it, and counts its travel from there. */
export function drawControlsInPlace(transaction: Transaction, patch: Patch): void {
  for (const { element, controls, faults } of panelShapes(patch)) {
    const poses = controls.map((control) => poseAt(control, controlShare(patch, control)));
    const pose = poses.reduce(addPoses, AS_DRAWN);
    if (faults.length > 0 || Math.hypot(pose.x, pose.y, pose.angle) < 0.02) continue;
    const moved = controls.map(({ motion, travel: [from, to] }, index) => {
      const here = poses[index] ?? AS_DRAWN;
      const fromHere = (end: Pose): Pose => ({ ...minus(end, here), angle: end.angle - here.angle });
      return { motion, travel: [fromHere(from), fromHere(to)] as const };
    });
    const matrix = posedMatrix(
      parseTransform(element.attributes.transform),
      pivotOf(patch.document, element),
      pose,
    );
    transaction.set(element, { transform: formatTransform(matrix), 'data-travel': formatTravel(moved) });
  }
}

/** The box of the panel in a patch's root or a subpatch's contents, if it has one. */
export const panelBox = (svg: SvgDocument, container: SvgElement): Box | undefined =>
  unionOf(
    panelOf(container).map((element) => {
      const box = ownBox(svg, element);
      return box && transformBox(transformWithin(element, container), box);
    }),
  );
