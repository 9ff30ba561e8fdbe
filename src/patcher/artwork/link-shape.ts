// The edits that tie a shape to a node.
import { shapeParams } from '../../../graph/artwork/named-shapes.ts';
import { type Effect, type Motion, panelShapes, portsIn, wordsIn } from '../../../graph/artwork/panel.ts';
import { shareOfValue } from '../../../graph/artwork/pose.ts';
import { ownBox } from '../../../graph/artwork/shape-path.ts';
import { connectorElement, insertConnector } from '../../../graph/edits/wiring.ts';
import { isPatchElement } from '../../../graph/format.ts';
import type { PortRef } from '../../../graph/node.ts';
import { type NodeSpec, own } from '../../../graph/node-spec.ts';
import { ORIGIN, round } from '../../../graph/svg/geometry.ts';
import { parseTransform, transformBox } from '../../../graph/svg/matrix.ts';
import { type AttributeValues, localName, type SvgElement } from '../../../graph/svg/tree.ts';
import { noteName } from '../../../graph/values/format-value.ts';
import { asOneStep } from '../../editor/index.ts';
import { freeSpot, takenBoxes } from '../actions/free-spot.ts';
import { addNode } from '../actions/nodes.ts';
import { reveal } from '../canvas/focus.ts';
import type { Workbench } from '../workbench.ts';

const GAP = 48;
const ROOM_FOR_A_NODE = { width: 200, height: 220 };
/** A shape plays at full level, which is too loud to start with. */
const FIRST_AMOUNT = 0.3;
const [MIDDLE_C, A4] = [60, 69];

export const CONTROL_ATTRIBUTES = ['data-control', 'data-motion', 'data-travel', 'data-note'];
export const FOLLOWER_ATTRIBUTES = ['data-show', 'data-effect', 'data-range', 'data-span'];

export const without = (names: readonly string[]): AttributeValues =>
  Object.fromEntries(names.map((name) => [name, undefined]));

/** The one piece of artwork that is selected. */
export function soleShape({ editor }: Workbench): SvgElement | undefined {
  const [element, another] = editor.selection.value;
  return element && !another && !isPatchElement(element) ? element : undefined;
}

/** Optimisers also leave the coordinates of a shape with an id as they are. */
function ensureId({ editor }: Workbench, shape: SvgElement): string {
  const { id: had } = shape.attributes;
  if (had && editor.document.byId(had) === shape) return had;
  const id = editor.document.idMaker()(had || (localName(shape) === 'g' ? 'group' : localName(shape)));
  editor.edit((transaction) => transaction.set(shape, { id }));
  return id;
}

/** Adds a node beside a shape, to play it. A sound source is cabled to the patch's output. */
export function addPlayerOf(bench: Workbench, shape: SvgElement, type: NodeSpec): void {
  const { editor, patch } = bench;
  const [[name] = ['']] = shapeParams(type);
  const box = editor.boundsOf(shape);
  const at = freeSpot(
    takenBoxes(bench),
    box ? { x: box.x + box.width + GAP, y: box.y } : ORIGIN,
    ROOM_FOR_A_NODE,
  );
  const speakers = patch
    .nodesIn(undefined)
    .find(({ spec }) => spec.family === 'mix' && Object.keys(spec.outputs).length === 0);
  asOneStep(editor, () => {
    const element = addNode(bench, type.type, at, { [name]: ensureId(bench, shape) });
    const [output, input] = [Object.keys(type.outputs)[0], Object.keys(speakers?.spec.inputs ?? {})[0]];
    if (type.family === 'source' && speakers && output && input) {
      const from = { node: element.attributes.id ?? '', port: output };
      const connector = connectorElement(from, { node: speakers.id, port: input }, FIRST_AMOUNT);
      editor.edit((transaction) => insertConnector(transaction, editor.container(), connector));
    }
    reveal(bench, element);
  });
}

/** The note above the highest that a drawn key plays already, so that keys can be linked one after another. */
function nextNote({ patch }: Workbench, node: string): string {
  const notes = panelShapes(patch).flatMap(({ controls }) =>
    controls.flatMap((key) => (key.node === node ? (key.note ?? []) : [])),
  );
  return noteName((notes.length > 0 ? Math.min(127, Math.max(...notes) + 1) : MIDDLE_C) - A4).replace(
    '♯',
    '#',
  );
}

/** A fader starts with a travel of a few times its own size, and stays where it is drawn. */
export function firstTravel(
  { patch }: Workbench,
  shape: SvgElement,
  ref: PortRef,
  motion: Motion,
): string | undefined {
  const box = ownBox(patch.document, shape);
  if ((motion !== 'x' && motion !== 'y') || !box) return undefined;
  const { width, height } = transformBox(parseTransform(shape.attributes.transform), box);
  const length = 4 * Math.max(Math.min(width, height), Math.max(width, height) / 2);
  const node = patch.node(ref.node);
  const param = node && own(node.spec.params, ref.port);
  const share = param ? shareOfValue(param, node.params[ref.port] ?? param.default) : 0;
  return `${round(-share * length, 2)} ${round((1 - share) * length, 2)}`;
}

/** `ref` is a parameter, or the gate of a node that is played. */
export function linkControl(bench: Workbench, shape: SvgElement, ref: PortRef, motion: Motion): void {
  const { editor, patch } = bench;
  const spec = patch.node(ref.node)?.spec;
  const isKey = spec?.midi === 'notes' && !own(spec.params, ref.port);
  const {
    'data-control': had = '',
    'data-motion': hadMotion,
    'data-travel': hadTravel = '0 100',
  } = shape.attributes;
  const travel = firstTravel(bench, shape, ref, motion);
  // A fader that is given the other direction too becomes the puck of an XY pad.
  const isPuck =
    portsIn(had).length === 1 &&
    [hadMotion, motion].sort().join() === 'x,y' &&
    had.trim() !== `${ref.node}.${ref.port}`;
  const values = {
    'data-control': `${isPuck ? `${had} ` : ''}${ref.node}.${ref.port}`,
    'data-motion': isPuck ? `${hadMotion} ${motion}` : motion,
    'data-travel': isPuck ? `${hadTravel} ${travel}` : travel,
    'data-note': isKey ? nextNote(bench, ref.node) : undefined,
  };
  asOneStep(editor, () => {
    ensureId(bench, shape);
    editor.edit((transaction) => transaction.set(shape, values));
  });
  editor.select([shape]);
}

/** A shape follows one signal for each effect, so a new effect is added to those that it has. */
export function linkFollower(bench: Workbench, shape: SvgElement, ref: PortRef, effect: Effect): void {
  const { editor } = bench;
  const shown = portsIn(shape.attributes['data-show']).map(({ node, port }) => `${node}.${port}`);
  const effects = shown.map((_, index) => wordsIn(shape.attributes['data-effect'])[index] ?? 'opacity');
  const index = effects.includes(effect) ? effects.indexOf(effect) : effects.length;
  shown[index] = `${ref.node}.${ref.port}`;
  effects[index] = effect;
  asOneStep(editor, () => {
    ensureId(bench, shape);
    editor.edit((transaction) =>
      transaction.set(shape, { 'data-show': shown.join(' '), 'data-effect': effects.join(' ') }),
    );
  });
  editor.select([shape]);
}
