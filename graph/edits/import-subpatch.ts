import { artworkLinks } from '../artwork/rename.ts';
import { EXPOSE, MAX_NODES, normalName, PARAM } from '../format.ts';
import type { PatchNode } from '../node.ts';
import type { Patch } from '../patch.ts';
import { readPatch } from '../read-patch.ts';
import type { SvgDocument } from '../svg/document.ts';
import { renameIds } from '../svg/edits/references.ts';
import { SvgError } from '../svg/errors.ts';
import type { Point } from '../svg/geometry.ts';
import { transformWithin } from '../svg/matrix.ts';
import type { Transaction } from '../svg/transaction.ts';
import { childElements, localName, type SvgElement, textContent, walk } from '../svg/tree.ts';
import { nameMaker, PORT_COLUMN, subpatchElement } from './subpatch.ts';
import { connectorElement, insertConnector, nodeElement } from './wiring.ts';

export const ID_ATTRIBUTES = ['data-from', 'data-to'];

/**
 * Makes a whole patch into a subpatch node for `host`. Its outputs lead to one outlet, and its `knob`
 * nodes show on the face. `source` is used up.
 * @throws {SvgError} if it is in a newer format, or the two together are over a limit.
 */
export function importAsSubpatch(source: SvgDocument, host: Patch, at: Point, name?: string): SvgElement {
  const patch = readPatch(source, [...host.types.values()]);
  if (patch.nodes.size + host.nodes.size + 2 > MAX_NODES) {
    throw new SvgError('With that patch in it, this one would be over the limit of 20,000 nodes.');
  }
  const nodes = patch.nodesIn(undefined);
  const freshName = nameMaker(
    nodes.flatMap(({ spec, params }) => (spec.role ? normalName(String(params.name)) : [])),
  );
  source.transact((transaction) => {
    leadToOutlet(transaction, patch, freshName);
    for (const { element, spec, label, exposed } of nodes) {
      if (spec.type !== 'knob' || exposed.size > 0) continue;
      transaction.set(element, {
        [`${EXPOSE}value`]: freshName(normalName(label).replace(/[^a-z0-9]+/g, '-')),
      });
    }
  });
  patch.dispose();

  const freshId = host.document.idMaker();
  const { element, contents } = subpatchElement(freshId('subpatch'), at);
  const ids = new Map<string, string>();
  walk(source.root, ({ attributes }) => {
    for (const id of [attributes.id, ...ID_ATTRIBUTES.map((end) => attributes[end])]) {
      if (id && !ids.has(id)) ids.set(id, freshId(id));
    }
  });
  source.transact((transaction) => {
    renameIds(transaction, source.root, ids, [...ID_ATTRIBUTES, artworkLinks(() => host.types)]);
    const title = childElements(source.root).find((child) => localName(child) === 'title');
    const namespaces = Object.entries(source.root.attributes).filter(([attribute]) =>
      attribute.startsWith('xmlns:'),
    );
    transaction.set(element, { 'data-label': (title && textContent(title).trim()) || name });
    transaction.set(contents, Object.fromEntries(namespaces));
    // Its style sheets would restyle the patch around it.
    for (const child of childElements(source.root)) {
      if (child !== title && localName(child) !== 'style') transaction.insert(contents, child);
    }
  });
  return element;
}

/** Each `output` becomes an amplifier with the same level, so that the sound and its modulation stay as they were. */
function leadToOutlet(transaction: Transaction, patch: Patch, freshName: (stem: string) => string): void {
  const { root } = patch.document;
  const outputs = patch.nodesIn(undefined).filter(({ spec }) => spec.type === 'output');
  const [first] = outputs;
  if (!first) return;
  const { e: x, f: y } = transformWithin(first.element, root);
  const outlet = patch.document.idMaker()('outlet');
  transaction.insert(
    root,
    nodeElement(outlet, 'outlet', { x: x + PORT_COLUMN, y }, { name: freshName('out') }),
  );
  for (const output of outputs) {
    makeAmplifier(transaction, patch, output, freshName('level'));
    insertConnector(
      transaction,
      root,
      connectorElement({ node: output.id, port: 'out' }, { node: outlet, port: 'in' }),
    );
  }
}

function makeAmplifier(
  transaction: Transaction,
  patch: Patch,
  { element, id, params }: PatchNode,
  knob: string,
): void {
  const old = Object.keys(element.attributes).filter((name) => /^data-(param|midi|expose)-/.test(name));
  transaction.set(element, {
    ...Object.fromEntries(old.map((name) => [name, undefined])),
    'data-nodetype': 'vca',
    [`${PARAM}gain`]: String(params.level),
    [`${EXPOSE}gain`]: knob,
  });
  for (const cable of patch.cablesOf(id)) {
    if (cable.to.port === 'level') transaction.set(cable.element, { 'data-to-port': 'gain' });
  }
}
