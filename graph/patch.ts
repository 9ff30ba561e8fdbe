import { append } from '../common/collections.ts';
import { changesArtwork, namedShapes, withShapes } from './artwork/named-shapes.ts';
import { type Connector, readConnector } from './connector.ts';
import { withCablePorts, withChosenSignal, withInnerPorts } from './derived-ports.ts';
import type { Fault } from './fault.ts';
import {
  EXPOSE,
  FORMAT_VERSION,
  isConnectorElement,
  isContentsElement,
  isNodeElement,
  isPatchElement,
  MAX_NODES,
  SCENE,
} from './format.ts';
import { describeNode, type PatchNode, type PortRef, readNode } from './node.ts';
import { isNumberParam, isPortParam, type NodeSpec } from './node-spec.ts';
import { overLimit, SONG_LIMITS } from './song/limits.ts';
import { type Change, changedAttributes, type Diff, type Update } from './svg/diff.ts';
import type { SvgDocument } from './svg/document.ts';
import { childElements, type SvgElement, walk } from './svg/tree.ts';

export interface Revision<T> {
  readonly before: T;
  readonly after: T;
}

export interface PatchChange<Type extends NodeSpec = NodeSpec> {
  /** Nodes, ports or connectors came or went, and all was read again. The two lists are then empty. */
  readonly rewired: boolean;
  /** The cause is a type that has arrived, and the document is as it was. */
  readonly hasNewTypes?: true;
  readonly nodes: readonly Revision<PatchNode<Type>>[];
  readonly connectors: readonly Revision<Connector>[];
}

const WIRING = /^(id|data-(inkpatch|elementtype|nodetype|bypass|from|to|from-port|to-port))$/;

/**
 * The nodes and connectors of a document. It holds nothing of its own: it reads the document again as
 * diffs arrive, one element for a move or a knob, and all of them when the wiring changes.
 */
export class Patch<Type extends NodeSpec = NodeSpec> {
  readonly document: SvgDocument;
  readonly dispose: () => void;
  // Declared as methods, whose parameters TypeScript checks bivariantly, so that a Patch of a subtype is
  // assignable to a plain Patch.
  readonly #listeners = new Set<{ hear(change: PatchChange<Type>): void }>();
  readonly #types: Map<string, Type>;
  #nodes = new Map<SvgElement, PatchNode<Type>>();
  #connectors = new Map<SvgElement, Connector>();
  #elementsById = new Map<string, SvgElement>();
  #members = new Map<SvgElement | undefined, SvgElement[]>();
  #cables = new Map<string, SvgElement[]>();
  #patchFaults: Fault[] = [];
  /** The nodes that name a shape, and so are read again when the artwork changes. */
  readonly #shapePlayers = new Set<SvgElement>();
  readonly #moreFaults: ((patch: Patch) => Fault[]) | undefined;

  /** `moreFaults` finds those outside the nodes and cables, as `panelFaults` does in the artwork. */
  constructor(document: SvgDocument, types: readonly Type[], moreFaults?: (patch: Patch) => Fault[]) {
    this.#moreFaults = moreFaults;
    this.document = document;
    this.#types = new Map(types.map((type) => [type.type, type]));
    this.#readAll();
    this.dispose = document.subscribe((diff) => this.#follow(diff));
  }

  get types(): ReadonlyMap<string, Type> {
    return this.#types;
  }

  /** At every depth of subpatch, in document order. */
  get nodes(): ReadonlyMap<SvgElement, PatchNode<Type>> {
    return this.#nodes;
  }

  get connectors(): ReadonlyMap<SvgElement, Connector> {
    return this.#connectors;
  }

  get faults(): Fault[] {
    const parts = [...this.#nodes.values(), ...this.#connectors.values()];
    const lineOf = ({ element }: Fault): number => element.position?.line ?? Number.MAX_SAFE_INTEGER;
    return this.#patchFaults
      .concat(
        parts.flatMap(({ faults }) => faults),
        this.#moreFaults?.(this) ?? [],
      )
      .sort((a, b) => lineOf(a) - lineOf(b));
  }

  /** Where two nodes share an id, it names the first. */
  node(id: string): PatchNode<Type> | undefined {
    const element = this.#elementsById.get(id);
    return element && this.#nodes.get(element);
  }

  /** The nodes directly in a subpatch's contents, or at the top of the patch. */
  nodesIn(scope: SvgElement | undefined): PatchNode<Type>[] {
    return this.#members.get(scope)?.flatMap((element) => this.#nodes.get(element) ?? []) ?? [];
  }

  /** The connectors that start or end at a node. */
  cablesOf(id: string): Connector[] {
    return this.#cables.get(id)?.flatMap((element) => this.#connectors.get(element) ?? []) ?? [];
  }

  /** Follows a subpatch's port or knob inwards, to the node that has it. */
  resolve(ref: PortRef): PortRef {
    const inner = this.node(ref.node)?.innerPorts?.get(ref.port);
    return inner && this.node(inner.node)?.scope?.parent === this.#elementsById.get(ref.node)
      ? this.resolve(inner)
      : ref;
  }

  /** Adds types that were loaded later, each in place of any of its name, and reads every node again. */
  addTypes(types: readonly Type[]): void {
    for (const type of types) this.#types.set(type.type, type);
    this.#nodes = new Map();
    this.#readAll();
    this.#announce({ rewired: true, hasNewTypes: true, nodes: [], connectors: [] });
  }

  subscribe(hear: (change: PatchChange<Type>) => void): () => void {
    const listener = { hear };
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #follow(diff: Diff): void {
    const nodes: Revision<PatchNode<Type>>[] = [];
    const connectors: Revision<Connector>[] = [];
    let rewired = diff.some(changesWiring);
    for (const change of rewired ? [] : diff) {
      if (change.kind !== 'update') continue;
      this.#rereadNode(change.element, nodes);
      const before = this.#connectors.get(change.element);
      if (before) connectors.push({ before, after: this.#readConnector(change.element) });
    }
    if (!rewired && changesArtwork(diff))
      for (const element of this.#shapePlayers) this.#rereadNode(element, nodes);
    rewired ||=
      nodes.some(reshapes) || connectors.some(({ before, after }) => before.playable !== after.playable);
    if (rewired) this.#readAll();
    else if (nodes.length + connectors.length === 0) return;
    this.#announce(rewired ? { rewired, nodes: [], connectors: [] } : { rewired, nodes, connectors });
  }

  #announce(change: PatchChange<Type>): void {
    for (const listener of [...this.#listeners]) listener.hear(change);
  }

  #rereadNode(element: SvgElement | undefined, revisions: Revision<PatchNode<Type>>[]): void {
    const before = element && this.#nodes.get(element);
    if (!before) return;
    const after = this.#withDerivedPorts(readNode(before.element, before.scope, this.types, before.type));
    this.#nodes.set(before.element, after);
    revisions.push({ before, after });
    if (after.exposed.size > 0) this.#rereadNode(after.scope?.parent, revisions);
  }

  #withDerivedPorts(node: PatchNode<Type>): PatchNode<Type> {
    if (!node.type) return withCablePorts(node, this.cablesOf(node.id));
    if (namedShapes(node).length > 0) {
      this.#shapePlayers.add(node.element);
      return withShapes(node, this.document);
    }
    const { role } = node.type;
    if (role === 'inlet' || role === 'outlet' || node.type.bus) return withChosenSignal(node);
    if (role !== 'subpatch') return node;
    const contents = contentsOf(node.element);
    return withInnerPorts(node, contents ? this.nodesIn(contents) : []);
  }

  #readConnector(element: SvgElement): Connector {
    const connector = readConnector(element, (id) => this.node(id));
    this.#connectors.set(element, connector);
    return connector;
  }

  #readAll(): void {
    const previous = this.#nodes;
    for (const element of this.#shapePlayers) previous.delete(element);
    this.#shapePlayers.clear();
    this.#nodes = new Map();
    this.#connectors = new Map();
    this.#elementsById = new Map();
    this.#members = new Map();
    this.#cables = new Map();
    this.#patchFaults = formatFaults(this.document.root);

    const connectorElements: SvgElement[] = [];
    let notes = 0;
    const readScope = (container: SvgElement, scope: SvgElement | undefined): void =>
      walk(container, (element) => {
        if (notes > SONG_LIMITS.notes) return false;
        if (isConnectorElement(element)) connectorElements.push(element);
        if (!isNodeElement(element)) return true;
        const known = previous.get(element);
        const unchanged =
          known?.attributes === element.attributes && known.scope === scope && !known.innerPorts;
        const node = unchanged ? known : readNode(element, scope, this.types, known?.type);
        this.#addNode(node);
        notes += node.spec.countNotes?.(node.params) ?? 0;
        if (notes > SONG_LIMITS.notes) {
          const message = `The song is refused: ${overLimit(SONG_LIMITS.notes, 'notes')}.`;
          this.#patchFaults.push({ element, message, fatal: true });
        }
        const contents = node.spec.role === 'subpatch' && contentsOf(element);
        if (contents) readScope(contents, contents);
        if (node.type) this.#nodes.set(element, this.#withDerivedPorts(node));
        return false;
      });
    readScope(this.document.top, undefined);

    for (const element of connectorElements) {
      const { from, to } = this.#readConnector(element);
      for (const id of new Set([from.node, to.node])) append(this.#cables, id, element);
    }
    for (const node of this.#nodes.values()) {
      if (!node.type) this.#nodes.set(node.element, this.#withDerivedPorts(node));
    }
  }

  #addNode(node: PatchNode<Type>): void {
    const { element, id } = node;
    this.#nodes.set(element, node);
    append(this.#members, node.scope, element);
    if (this.#elementsById.has(id)) {
      this.#patchFaults.push({ element, message: `${describeNode(element)}: duplicate id` });
    } else if (id) this.#elementsById.set(id, element);
    if (this.#nodes.size === MAX_NODES + 1) {
      this.#patchFaults.push({
        element,
        message: 'The patch is over the limit of 20,000 nodes.',
        fatal: true,
      });
    }
  }
}

export const contentsOf = (subpatch: SvgElement): SvgElement | undefined =>
  childElements(subpatch).find(isContentsElement);

function formatFaults(root: SvgElement): Fault[] {
  const version = root.attributes['data-inkpatch'];
  if (version === undefined || Number(version) === FORMAT_VERSION) return [];
  const message =
    Number(version) > FORMAT_VERSION
      ? `The patch is in format ${version.trim()}, and this Inkpatch reads format ${FORMAT_VERSION}. Update Inkpatch to open it.`
      : `data-inkpatch="${version}" is not a format number.`;
  return [{ element: root, message, fatal: true }];
}

function updatesWiring(update: Update): boolean {
  const isPart = isPatchElement(update.element);
  return changedAttributes(update).some(
    (name) =>
      (WIRING.test(name) && (isPart || name !== 'id')) || name.startsWith(EXPOSE) || name.startsWith(SCENE),
  );
}

function changesWiring(change: Change): boolean {
  if (change.kind === 'update') return updatesWiring(change);
  let found = false;
  walk(change.node, (element) => {
    found ||= isPatchElement(element) || 'data-inkpatch' in element.attributes;
    return !found;
  });
  return found;
}

/** Whether a new value changes ports, voices or buffers, and not just a setting. */
function reshapes({ before, after }: Revision<PatchNode>): boolean {
  const { params, voices, role, bus, implicit } = after.spec;
  const voicesOf = (node: PatchNode): string => `${voices?.(node.params, 1)} ${voices?.(node.params, 2)}`;
  if (voicesOf(before) !== voicesOf(after)) return true;
  if (implicit?.listens?.(before.params) !== implicit?.listens?.(after.params)) return true;
  if (before.type !== after.type) return true;
  if (before.faults.some(({ fatal }) => fatal) !== after.faults.some(({ fatal }) => fatal)) return true;
  return Object.entries(params).some(([name, param]) => {
    if (before.params[name] === after.params[name] || isPortParam(param)) return false;
    return isNumberParam(param) ? !param.tabled : bus !== undefined || role === 'inlet' || role === 'outlet';
  });
}
