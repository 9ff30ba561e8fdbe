// The edits that add nodes for a song: the song itself, tracks with their instruments, and automation.
import { connectorElement, containerOf, insertConnector, nodeElement } from '../../../graph/edits/wiring.ts';
import { type PatchNode, type PortRef, readNode } from '../../../graph/node.ts';
import { isPortParam, type ParamValues } from '../../../graph/node-spec.ts';
import { arrangementOf } from '../../../graph/song/arrangement.ts';
import { curveNotation } from '../../../graph/song/curve.ts';
import { ORIGIN, type Point, unionOf } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { reaching } from '../../../graph/values/taper.ts';
import { asOneStep } from '../../editor/index.ts';
import { displayName, faceOf, type Node } from '../../face/measure.ts';
import { placeNode } from '../../face/placement.ts';
import { freeSpot } from '../../patcher/actions/free-spot.ts';
import type { Workbench } from '../../patcher/workbench.ts';

export const GAP = 72;
const MARGIN = 48;

interface NewNode {
  readonly type: string;
  readonly label?: string;
  readonly params?: ParamValues;
  /** It goes here, or further down if it would cover another. */
  readonly near: Point;
  readonly container?: SvgElement;
}

/** Returns the new node's id. */
export function insertNode(
  { editor, patch }: Workbench,
  { type, label, params, near, container = editor.document.root }: NewNode,
): string {
  const stem =
    label
      ?.toLowerCase()
      .match(/[a-z][a-z\d]*/g)
      ?.join('-') ?? type;
  const id = editor.document.idMaker()(stem);
  const face = faceOf(readNode(nodeElement(id, type, ORIGIN, params), undefined, patch.types));
  const neighbours = patch.nodesIn(container === editor.document.root ? undefined : container);
  const at = freeSpot(
    neighbours.map((node) => placeNode(patch, node).box),
    near,
    face,
  );
  const element = nodeElement(id, type, at, params);
  editor.edit((transaction) => {
    transaction.insert(container, element);
    transaction.set(element, { 'data-label': label });
  });
  return id;
}

export function cable({ editor, patch }: Workbench, from: PortRef, to: PortRef, amount?: number): void {
  const target = patch.node(to.node);
  if (target)
    editor.edit((transaction) =>
      insertConnector(transaction, containerOf(patch, target), connectorElement(from, to, amount)),
    );
}

/** Gives the patch a song, to the left of all that it has, unless there is one. */
export function ensureSong(bench: Workbench): Node {
  const { patch } = bench;
  const { song } = arrangementOf(patch);
  if (song) return song;
  const taken = unionOf(patch.nodesIn(undefined).map((node) => placeNode(patch, node).box));
  const near = taken ? { x: taken.x - 6 * GAP, y: taken.y } : { x: MARGIN, y: MARGIN };
  return patch.node(insertNode(bench, { type: 'song', near })) as Node;
}

/** The curve that drives a knob, if one does. */
export const automationOf = ({ patch }: Workbench, { node, port }: PortRef): PatchNode | undefined =>
  patch
    .cablesOf(node)
    .flatMap(({ from, to }) => (to.node === node && to.port === port && patch.node(from.node)) || [])
    .find(({ spec }) => spec.songRole === 'curve');

/** The knob that a curve drives, if it has a cable to one. */
export function targetOf({ patch }: Workbench, curve: PatchNode) {
  const [ref] = patch.cablesOf(curve.id).flatMap(({ from, to }) => (from.node === curve.id ? [to] : []));
  const param = ref && patch.node(ref.node)?.spec.params[ref.port];
  return isPortParam(param) ? param : undefined;
}

/** Gives a knob a curve that starts level at `first`, so that nothing is heard to change. Returns the curve's node. */
export function automate(bench: Workbench, knob: PortRef, first?: number): PatchNode | undefined {
  const { editor, patch } = bench;
  const [target, known] = [patch.node(knob.node), automationOf(bench, knob)];
  const param = target?.spec.params[knob.port];
  if (known || !target || !isPortParam(param)) return known;
  const base = Number(target.params[knob.port]);
  const { min, max, taper, step } = reaching(param, base);
  const points = curveNotation.write([{ at: 0, value: first ?? base, bend: step ? 'step' : 0 }]);
  const { x, y, height } = placeNode(patch, target).box;
  asOneStep(editor, () => {
    ensureSong(bench);
    const id = insertNode(bench, {
      type: 'automation',
      label: `${target.label} ${displayName(knob.port)}`,
      params: { points, min, max, base, ...(taper === 'log' && { scale: 'exponential' }) },
      near: { x: x - 2.5 * GAP, y: y + height - MARGIN },
      container: containerOf(patch, target),
    });
    cable(bench, { node: id, port: 'out' }, knob);
  });
  return automationOf(bench, knob);
}
