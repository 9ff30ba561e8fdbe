// What a press, a double-click, a hover and a drop do on each part of a patch.
import { samePort } from '../../../graph/connector.ts';
import { canSplice, splice } from '../../../graph/edits/wiring.ts';
import { isNumberParam } from '../../../graph/node-spec.ts';
import { centerOf, containsBox, round } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { clamp, reaching, travelOf, valueAt } from '../../../graph/values/taper.ts';
import type { Pointer } from '../../editor/index.ts';
import type { FacePort, FaceRow } from '../../face/measure.ts';
import type { PlacedNode } from '../../face/placement.ts';
import { setAmount, typeAmount } from '../actions/cables.ts';
import { rename } from '../actions/nodes.ts';
import { openSearch } from '../actions/open-search.ts';
import { activateRow, changeParam, stepParam } from '../actions/params.ts';
import { otherEnd } from '../actions/plugs.ts';
import { enterSubpatch } from '../actions/subpatches.ts';
import { addConnector } from '../modes/add-connector.tsx';
import { playPanel } from '../modes/play-panel.ts';
import { pressFrame } from '../modes/press-frame.ts';
import { pullCable } from '../modes/pull-cable.ts';
import { turnKnob } from '../modes/turn-knob.ts';
import type { Workbench } from '../workbench.ts';
import { selectTouched } from './focus.ts';
import { cableAt, hitAt, REACH, toFace } from './hit.ts';
import type { CableView, NodeView } from './scene.ts';

/** How much of a knob's row, from the right, is its value, where a click opens a field. */
const VALUE_WIDTH = 64;

/** The artwork at the pointer, if it has nodes inside it. A handle of a selected shape is not that. */
function frameAt({ editor, scene }: Workbench, { hit }: Pointer): SvgElement | undefined {
  const element = hit?.part ? undefined : hit?.element;
  const bounds =
    element?.parent === editor.document.root && editor.shapeOf(element) && editor.boundsOf(element);
  const encloses =
    bounds && [...scene.nodes.peek().values()].some(({ placed }) => containsBox(bounds, placed.peek().box));
  return encloses ? element : undefined;
}

/** Returns false to leave the press to the editor, which selects and moves. */
export function press(bench: Workbench, pointer: Pointer): boolean {
  const { editor, scene } = bench;
  bench.hovered.value = undefined;
  const hit = hitAt(bench, pointer.point, REACH[pointer.type]);
  if (!hit) {
    const frame = frameAt(bench, pointer);
    const isBackground = frame !== undefined && !editor.selection.peek().has(frame);
    if (isBackground) editor.enter(pressFrame, { frame, pointer });
    return isBackground;
  }
  const { part } = hit;
  const [view, cable] = [scene.nodes.peek().get(hit.element), scene.cables.peek().get(hit.element)];
  if (cable && part.kind === 'amount') pressAmount(bench, cable, pointer);
  else if (cable && !pointer.shift && !pointer.mod) editor.enter(pullCable, { bench, view: cable, pointer });
  else if (view && part.kind === 'port') pressPort(bench, view, part.port, pointer);
  else if (view && part.kind === 'param') pressRow(bench, view, part.row, pointer);
  else if (view && part.kind === 'control')
    editor.enter(playPanel, { bench, view, control: part.control, pointer });
  else return false;
  return true;
}

/** Dragging from an input takes its cable along, as on a hardware synthesiser. An output gives a new one. */
function pressPort(bench: Workbench, view: NodeView, { name, end }: FacePort, pointer: Pointer): void {
  const fixed = { node: view.placed.peek().node.id, port: name, end };
  const plugged = bench.patch.cablesOf(fixed.node).filter((cable) => samePort(cable[end], fixed));
  const selected = plugged.find(({ element }) => bench.editor.selection.peek().has(element));
  const taken =
    pointer.mod || pointer.shift ? undefined : (selected ?? (end === 'to' ? plugged.at(-1) : undefined));
  const dragged = taken && {
    fixed: { ...taken[otherEnd(end)], end: otherEnd(end) },
    replaces: taken.element,
  };
  bench.editor.enter(addConnector, { bench, cable: { fixed }, dragged, point: pointer.point, pressed: true });
}

function pressRow(bench: Workbench, view: NodeView, row: FaceRow, pointer: Pointer): void {
  const { editor } = bench;
  const placed = view.placed.peek();
  const { param, name, box } = row;
  const value = Number(placed.node.params[name]);
  const knob = isNumberParam(param) ? reaching(param, value) : undefined;
  let travel = knob ? travelOf(knob, value) : 0;
  editor.enter(turnKnob, {
    pointer,
    turn(share) {
      selectTouched(bench, view.element);
      travel = clamp(travel + share, 0, 1);
      if (knob) changeParam(bench, { node: placed.node.id, port: name }, valueAt(knob, travel));
    },
    click() {
      const others = [...editor.selection.peek()].filter((element) => element !== view.element);
      if (pointer.shift || pointer.mod)
        editor.select(view.selected.peek() ? others : [...others, view.element]);
      else {
        editor.select([view.element]);
        if (!knob || toFace(placed, pointer.point).x > box.width - VALUE_WIDTH) activateRow(bench, view, row);
      }
    },
  });
}

function pressAmount(bench: Workbench, view: CableView, pointer: Pointer): void {
  let { amount } = view.connector.peek();
  // The drag spans a few times the amount either way, whatever its unit.
  const span = 4 * (Math.abs(amount) || 0.25);
  bench.editor.enter(turnKnob, {
    pointer,
    turn(share) {
      amount += share * span;
      setAmount(bench, view.element, round(amount, clamp(Math.ceil(3 - Math.log10(span)), 0, 12)));
    },
    click: () => typeAmount(bench, view),
  });
}

/** The text that a panel only shows, as a note's does. A panel with controls is its own editor. */
function panelText({ node, face }: PlacedNode): FaceRow | undefined {
  const [name, param] =
    Object.entries(node.spec.params).find(([, candidate]) => 'multiline' in candidate) ?? [];
  return name && param && face.panel && !node.type?.panel?.controls
    ? { name, param, box: face.panel }
    : undefined;
}

export function doubleClick(bench: Workbench, pointer: Pointer): boolean {
  const hit = hitAt(bench, pointer.point, REACH[pointer.type]);
  if (!hit) {
    const isBackground = !pointer.hit || frameAt(bench, pointer) !== undefined;
    if (isBackground) openSearch(bench, pointer.point);
    return isBackground;
  }
  const { part, element } = hit;
  const view = bench.scene.nodes.peek().get(element);
  const node = view?.placed.peek().node;
  const cable = bench.scene.cables.peek().get(element);
  const text = view && panelText(view.placed.peek());
  if (cable) typeAmount(bench, cable);
  else if (node && part.kind === 'param') {
    if (isNumberParam(part.row.param)) stepParam(bench, { node: node.id, port: part.row.name }, 'reset');
  } else if (node?.type?.role === 'subpatch' && part.kind !== 'port') enterSubpatch(bench, element);
  else if (view && part.kind === 'header') rename(bench, view);
  else if (view && text && part.kind === 'body') activateRow(bench, view, text);
  return true;
}

export function hover(bench: Workbench, pointer: Pointer | undefined): void {
  const hit = pointer && pointer.type !== 'touch' ? hitAt(bench, pointer.point) : undefined;
  bench.hovered.value = hit?.part.kind === 'cable' ? bench.scene.cables.peek().get(hit.element) : undefined;
}

/** The cable that a node would be spliced into, if it were dropped where it is. */
export function spliceTarget(bench: Workbench, elements: readonly SvgElement[]): CableView | undefined {
  const [element, another] = elements;
  const placed = element && !another ? bench.scene.nodes.peek().get(element)?.placed.peek() : undefined;
  if (!placed || !canSplice(bench.patch, placed.node)) return undefined;
  const { id } = placed.node;
  const reach = Math.min(placed.box.width, placed.box.height) / 2;
  return cableAt(bench, centerOf(placed.box), reach, ({ connector }) => {
    const { from, to, playable } = connector.peek();
    return !playable || from.node === id || to.node === id;
  });
}

export function drop(bench: Workbench, elements: readonly SvgElement[]): void {
  const { editor, patch } = bench;
  const cable = spliceTarget(bench, elements)?.connector.peek();
  const node = elements[0] && patch.nodes.get(elements[0]);
  bench.hovered.value = undefined;
  if (cable && node) editor.edit((transaction) => splice(transaction, patch, cable, node));
}
