// Puts a node from the library into the patch, cabled so that it is heard at once.
import { portsOf, samePort } from '../../../graph/connector.ts';
import { connect, endAttributes, setParam } from '../../../graph/edits/wiring.ts';
import type { PortRef } from '../../../graph/node.ts';
import type { Signal } from '../../../graph/node-spec.ts';
import type { Point } from '../../../graph/svg/geometry.ts';
import { formatTransform, translation } from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { asOneStep } from '../../editor/index.ts';
import { faceOf, type Node } from '../../face/measure.ts';
import { placeNode } from '../../face/placement.ts';
import { freeSpot, takenBoxes } from '../actions/free-spot.ts';
import { addNode, besideOf, blankFace } from '../actions/nodes.ts';
import { selectedNodes } from '../actions/subpatches.ts';
import { reveal } from '../canvas/focus.ts';
import type { Plug, Workbench } from '../workbench.ts';
import { copyForPatch } from './saved-nodes.ts';

/** The types that are added if the patch has nothing to play an instrument with, or to hear it by. */
const [KEYS, OUTPUT] = ['keyboard', 'output'];

const hasNotePorts = (ports: Readonly<Record<string, Signal>>): boolean =>
  'pitch' in ports && 'gate' in ports;

function audioPort({ id, spec }: Node, end: Plug['end']): PortRef | undefined {
  const ports = Object.entries(end === 'from' ? spec.outputs : spec.inputs);
  const [port] = ports.find(([, signal]) => signal === 'audio') ?? [];
  return port === undefined ? undefined : { node: id, port };
}

/** The first node of a type in the scope that is shown. At the top of the patch, one is added if there is none. */
function findOrAdd(bench: Workbench, type: string, beside: Node, end: Plug['end']): Node | undefined {
  const { patch } = bench;
  const found = patch.nodesIn(beside.scope).find(({ spec }) => spec.type === type);
  if (found || beside.scope) return found;
  const at = besideOf(bench, placeNode(patch, beside).box, end, blankFace(bench, type));
  const element = addNode(bench, type, at);
  return patch.nodes.get(element);
}

/** Joins each input of `instrument` that has no cable yet to the output of the same name. */
function cableNotes({ editor, patch }: Workbench, source: Node, instrument: Node): void {
  const isFree = (port: string): boolean =>
    !patch.cablesOf(instrument.id).some(({ to }) => to.node === instrument.id && to.port === port);
  for (const port of Object.keys(instrument.spec.inputs).filter(isFree))
    editor.edit((transaction) =>
      connect(transaction, patch, { node: source.id, port }, { node: instrument.id, port }),
    );
}

/** An effect goes after the selected node, or else before the output, where it takes all that went there. */
function cableEffect(bench: Workbench, effect: Node, input: PortRef, selected: readonly Node[]): void {
  const { editor, patch } = bench;
  const [source] = selected.flatMap((node) => audioPort(node, 'from') ?? []);
  const sound = audioPort(effect, 'from');
  const onward = source ? patch.cablesOf(source.node).filter(({ from }) => samePort(from, source)) : [];
  const output = onward.length === 0 ? findOrAdd(bench, OUTPUT, effect, 'from') : undefined;
  const speakers = output && audioPort(output, 'to');
  const arriving =
    speakers && !source ? patch.cablesOf(speakers.node).filter(({ to }) => samePort(to, speakers)) : [];
  editor.edit((transaction) => {
    if (!sound) return;
    for (const { element } of onward) transaction.set(element, endAttributes('from', sound));
    for (const { element } of arriving) transaction.set(element, endAttributes('to', input));
    if (source) connect(transaction, patch, source, input);
    if (speakers) connect(transaction, patch, sound, speakers);
  });
}

function cableInstrument(bench: Workbench, instrument: Node, selected: readonly Node[]): void {
  const { editor, patch } = bench;
  const source =
    selected.find(({ spec }) => hasNotePorts(spec.outputs)) ?? findOrAdd(bench, KEYS, instrument, 'to');
  if (source) cableNotes(bench, source, instrument);
  const sound = audioPort(instrument, 'from');
  const output = sound && findOrAdd(bench, OUTPUT, instrument, 'from');
  const speakers = output && audioPort(output, 'to');
  if (sound && speakers) editor.edit((transaction) => connect(transaction, patch, sound, speakers));
}

function show(bench: Workbench, element: SvgElement): void {
  bench.editor.select([element]);
  reveal(bench, element);
  bench.focus.value = element;
}

/** Adds a copy of `original`, in one undo step. A subpatch that is an instrument or an effect comes cabled. */
export function insertFromLibrary(bench: Workbench, original: Node, at: Point): SvgElement {
  const { editor, patch } = bench;
  const selected = selectedNodes(bench);
  const element = copyForPatch(bench, original);
  const { x, y } = editor.snap(freeSpot(takenBoxes(bench), at, faceOf(original)));
  asOneStep(editor, () => {
    editor.edit((transaction) => {
      transaction.set(element, { transform: formatTransform(translation(Math.round(x), Math.round(y))) });
      transaction.insert(editor.container(), element);
    });
    const node = patch.nodes.get(element);
    if (node?.spec.role === 'subpatch') {
      const input = audioPort(node, 'to');
      if (hasNotePorts(node.spec.inputs)) cableInstrument(bench, node, selected);
      else if (input) cableEffect(bench, node, input, selected);
    }
    show(bench, element);
  });
  return element;
}

/**
 * Puts a copy of `original` in a subpatch's place, in one undo step. Each cable stays at the port of its name,
 * and sound goes to the first port for sound. The user is told of any that has nowhere to go.
 */
export function swapSubpatch(bench: Workbench, old: Node, original: Node): void {
  const { editor, patch } = bench;
  const element = copyForPatch(bench, original);
  const cables = patch.cablesOf(old.id);
  const player = cables.find(({ to }) => to.node === old.id && to.port === 'gate')?.from.node;
  const counterpart = (end: Plug['end'], port: string): string | undefined => {
    if (portsOf(original, end).includes(port)) return port;
    return port === audioPort(old, end)?.port ? audioPort(original, end)?.port : undefined;
  };
  const lost = new Set<string>();

  asOneStep(editor, () => {
    editor.edit((transaction) => {
      transaction.set(element, { id: old.id, transform: old.attributes.transform });
      transaction.insert(old.element.parent ?? editor.container(), element, old.element);
      transaction.remove(old.element);
      for (const cable of cables) {
        for (const end of (['from', 'to'] as const).filter((side) => cable[side].node === old.id)) {
          const port = counterpart(end, cable[end].port);
          if (port !== undefined) transaction.set(cable.element, endAttributes(end, { node: old.id, port }));
          else {
            lost.add(cable[end].port);
            transaction.remove(cable.element);
          }
        }
      }
    });
    const [source, node] = [player === undefined ? undefined : patch.node(player), patch.nodes.get(element)];
    if (source && node) cableNotes(bench, source, node);
    show(bench, element);
  });
  if (lost.size > 0)
    editor.notice.value = `${original.label} has no ${[...lost].join(' or ')}, so the cables there were removed.`;
}

/** Gives a node the settings of another of its kind, in one undo step. */
export function applyPreset({ editor, patch }: Workbench, node: Node, preset: Node): void {
  editor.edit((transaction) => {
    for (const [port, value] of Object.entries(preset.params))
      if (value !== node.params[port]) setParam(transaction, patch, { node: node.id, port }, value);
  });
}
