import type { NodeType } from '../../../audio/define-node.ts';
import { portsOf } from '../../../graph/connector.ts';
import { nameMaker, subpatchElement } from '../../../graph/edits/subpatch.ts';
import { connect, nodeElement } from '../../../graph/edits/wiring.ts';
import { readNode } from '../../../graph/node.ts';
import {
  FAMILIES,
  type Family,
  isChoiceParam,
  isNumberParam,
  type ParamValues,
} from '../../../graph/node-spec.ts';
import { type Box, ORIGIN, type Point } from '../../../graph/svg/geometry.ts';
import { transformBox } from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { asOneStep } from '../../editor/index.ts';
import { type Face, faceOf, HEADER, type Node, portPoint } from '../../face/measure.ts';
import { FAMILY_COLORS, FAMILY_NAMES } from '../../face/theme.ts';
import { reveal } from '../canvas/focus.ts';
import type { NodeView } from '../canvas/scene.ts';
import type { Choice, Plug, Workbench } from '../workbench.ts';
import { freeSpot, takenBoxes } from './free-spot.ts';
import { bestPort, inOrder, isNamesake, otherEnd, signalAt, signalOf } from './plugs.ts';
import { boundsOfNodes, selectedNodes } from './subpatches.ts';
import { arrange } from './tidy.ts';

/** Says where a new node's corner goes, given its face and the port that will be connected. */
export type Placer = (face: Face, port: Point) => Point;

const GAP = 72;

/** The types on offer, by family. Inlets and outlets mean nothing outside a subpatch. */
export function offeredTypes({ patch, editor }: Workbench): NodeType[] {
  return [...patch.types.values()]
    .filter(({ role }) => editor.scope.peek() || (role !== 'inlet' && role !== 'outlet'))
    .sort((a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family));
}

/** @throws {RangeError} if there is no such type. */
export function addNode(bench: Workbench, typeName: string, at: Point, params: ParamValues = {}): SvgElement {
  const { editor, patch } = bench;
  const type = patch.types.get(typeName);
  if (!type) throw new RangeError(`There is no node type "${typeName}".`);
  const freshId = editor.document.idMaker();
  let id = freshId(type.type);
  while (patch.cablesOf(id).length > 0) id = freshId(id);

  const subpatch = editor.scope.peek()?.parent;
  const isPort = type.role === 'inlet' || type.role === 'outlet';
  const taken = subpatch && patch.nodes.get(subpatch)?.innerPorts?.keys();
  const named = isPort ? { name: nameMaker(taken)(type.role === 'inlet' ? 'in' : 'out'), ...params } : params;

  const place = editor.snap(at);
  const element =
    type.role === 'subpatch' ? subpatchElement(id, place).element : nodeElement(id, type.type, place, named);
  editor.edit((transaction) => transaction.insert(editor.container(), element));
  editor.select([element]);
  return element;
}

/** The face that a new node of a type would have. */
export const blankFace = ({ patch }: Workbench, type: string): Face =>
  faceOf(readNode(nodeElement('', type, ORIGIN), undefined, patch.types));

export const besideOf = (bench: Workbench, box: Box, end: Plug['end'], face: Face): Point =>
  freeSpot(
    takenBoxes(bench),
    { x: end === 'from' ? box.x + box.width + GAP : box.x - GAP - face.width, y: box.y },
    face,
  );

const SOUND_PATH: readonly Family[] = ['filter', 'effect', 'mix'];

/** Higher for a type that a cable from `fixed` is likelier to be meant for. */
function affinity(bench: Workbench, fixed: Plug, type: NodeType): number {
  if (type.type === fixed.port) return 4;
  const port = bestPort(bench, fixed, type) ?? '';
  const isMain = port === portsOf({ spec: type }, otherEnd(fixed.end))[0];
  const carriesOn =
    fixed.end === 'from' && signalAt(bench, fixed) === 'audio' && SOUND_PATH.includes(type.family);
  return 2 * Number(isMain) + Number(carriesOn || isNamesake(bench, fixed, port));
}

const settingsOf = ({ params }: NodeType): string[] =>
  Object.values(params).flatMap((param) =>
    isChoiceParam(param) ? param.options : isNumberParam(param) && param.unit ? [param.unit] : [],
  );

/** A choice for each type. With `fixed`, only for those that can take that cable, and they come connected. */
export function typeChoices(bench: Workbench, place: Placer, fixed?: Plug): Choice[] {
  const { editor, patch, typeLoader } = bench;
  const types = offeredTypes(bench);
  if (fixed) types.sort((a, b) => affinity(bench, fixed, b) - affinity(bench, fixed, a));
  return types.flatMap((type): Choice[] => {
    const port = fixed && bestPort(bench, fixed, type);
    if (fixed && port === undefined) return [];
    const add = (): void => {
      const face = blankFace(bench, type.type);
      const at = place(face, fixed && port ? portPoint(face, otherEnd(fixed.end), port) : ORIGIN);
      asOneStep(editor, () => {
        const element = addNode(bench, type.type, at);
        const node = element.attributes.id ?? '';
        if (fixed && port)
          editor.edit((transaction) => connect(transaction, patch, ...inOrder(fixed, { node, port })));
        reveal(bench, element);
        bench.focus.value = element;
      });
    };
    // The face must be measured with its panel, which a stand-in lacks.
    const choose = (): unknown =>
      typeLoader.has(type.type) ? add() : typeLoader.load([type.type]).then(add);
    const { title, help, family } = type;
    const secondary =
      fixed && port !== undefined && signalOf(type, otherEnd(fixed.end), port) !== signalAt(bench, fixed);
    return [
      {
        label: title,
        alias: type.type,
        keywords: type.keywords,
        settings: settingsOf(type),
        detail: help,
        group: FAMILY_NAMES[family],
        color: FAMILY_COLORS[family],
        secondary,
        choose,
      },
    ];
  });
}

export function setLabel({ editor, patch }: Workbench, element: SvgElement, text: string): undefined {
  const isDefault = text.trim() === '' || text === patch.nodes.get(element)?.spec.title;
  editor.edit((transaction) => transaction.set(element, { 'data-label': isDefault ? undefined : text }));
}

export function rename(bench: Workbench, view: NodeView): void {
  const { node, face, matrix } = view.placed.peek();
  bench.popup.value = {
    kind: 'field',
    label: 'Label',
    box: transformBox(matrix, { x: 0, y: 0, width: face.width, height: HEADER }),
    text: node.label,
    replacing: true,
    commit: (text) => setLabel(bench, view.element, text),
  };
}

export function setBypassed({ editor }: Workbench, nodes: readonly Node[], bypassed: boolean): void {
  editor.edit((transaction) => {
    for (const { element } of nodes)
      transaction.set(element, { 'data-bypass': bypassed ? 'true' : undefined });
  });
}

/** Lays out the selected nodes, or if there are not several, all of the current scope. */
export function tidyUp(bench: Workbench): void {
  const { editor, patch } = bench;
  const selected = selectedNodes(bench);
  const nodes = selected.length > 1 ? selected : patch.nodesIn(editor.scope.peek());
  const corner = boundsOfNodes(bench, nodes);
  if (corner) editor.edit((transaction) => arrange(transaction, patch, nodes, corner));
  if (nodes !== selected) editor.fit();
}
