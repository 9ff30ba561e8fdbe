import { batch, computed, effect, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { NodeType } from '../../../audio/define-node.ts';
import { buildCircuit, type Circuit } from '../../../graph/circuit.ts';
import { type Connector, samePort } from '../../../graph/connector.ts';
import { isPatchElement } from '../../../graph/format.ts';
import type { PortRef } from '../../../graph/node.ts';
import type { Patch, PatchChange } from '../../../graph/patch.ts';
import type { Diff } from '../../../graph/svg/diff.ts';
import { closest, type SvgElement, walk } from '../../../graph/svg/tree.ts';
import type { Editor } from '../../editor/index.ts';
import type { CableLook, Curve } from '../../face/cable.ts';
import type { Node } from '../../face/measure.ts';
import { lookOf, type PlacedNode, placeCable, placeNode } from '../../face/placement.ts';

export interface NodeView {
  readonly element: SvgElement;
  readonly key: number;
  readonly placed: Signal<PlacedNode>;
  /** The node as of its last change that was not a mere move. */
  readonly settings: Signal<Node>;
  readonly selected: Signal<boolean>;
}

/** A dangling connector lacks one of them. */
interface Ends {
  readonly source: NodeView | undefined;
  readonly target: NodeView | undefined;
}

export interface CableView extends Ends {
  readonly element: SvgElement;
  readonly key: number;
  readonly connector: Signal<Connector>;
  readonly curve: ReadonlySignal<Curve | undefined>;
  readonly look: ReadonlySignal<CableLook>;
  readonly selected: Signal<boolean>;
}

const samePlace = (a: PlacedNode, b: PlacedNode): boolean =>
  a.node === b.node &&
  (['a', 'b', 'c', 'd', 'e', 'f'] as const).every((key) => a.matrix[key] === b.matrix[key]);

const sameReading = (a: Connector, b: Connector): boolean =>
  a.attributes === b.attributes &&
  samePort(a.from, b.from) &&
  samePort(a.to, b.to) &&
  a.playable &&
  b.playable;

/** A subpatch or a placeholder gets a new spec at each reading, so it never counts as only moved. */
const onlyMoved = (a: Node, b: Node): boolean =>
  a.spec === b.spec &&
  a.faults.length === b.faults.length &&
  Object.keys(a.params).every((name) => a.params[name] === b.params[name]) &&
  Object.keys({ ...a.attributes, ...b.attributes }).every(
    (name) => name === 'transform' || a.attributes[name] === b.attributes[name],
  );

/** The nodes and cables of the scope in view, a signal each, so that an edit redraws only what it names. */
export class Scene {
  readonly nodes = signal<ReadonlyMap<SvgElement, NodeView>>(new Map());
  readonly cables = signal<ReadonlyMap<SvgElement, CableView>>(new Map());
  readonly #circuit: ReadonlySignal<Circuit<NodeType>>;
  readonly dispose: () => void;
  readonly #editor: Editor;
  readonly #patch: Patch<NodeType>;
  #selection: ReadonlySet<SvgElement> = new Set();
  #keys = 0;

  constructor(editor: Editor, patch: Patch<NodeType>) {
    this.#editor = editor;
    this.#patch = patch;
    this.#circuit = computed(() => {
      this.nodes.value;
      return buildCircuit(patch);
    });
    const changes: PatchChange<NodeType>[] = [];
    const stops = [
      patch.subscribe((change) => (change.hasNewTypes ? batch(() => this.#rebuild()) : changes.push(change))),
      // Artwork goes first, so that nodes which have only just come are not placed twice.
      editor.document.subscribe((diff) =>
        batch(() => {
          this.#followArtwork(diff);
          for (const change of changes.splice(0)) this.#followPatch(change);
        }),
      ),
      editor.scope.subscribe(() => this.#rebuild()),
      effect(() => this.#followSelection(editor.selection.value)),
    ];
    this.dispose = () => {
      for (const stop of stops) stop();
    };
  }

  viewOf(id: string): NodeView | undefined {
    const element = this.#patch.node(id)?.element;
    return element && this.nodes.value.get(element);
  }

  #followPatch({ rewired, nodes, connectors }: PatchChange<NodeType>): void {
    if (rewired) this.#rebuild();
    for (const { after } of nodes) this.#refresh(after.element);
    for (const { after } of connectors) {
      const view = this.cables.peek().get(after.element);
      if (view) view.connector.value = after;
    }
  }

  /** A node also moves with the groups around it, and with its picture. */
  #followArtwork(diff: Diff): void {
    if (this.nodes.peek().size === 0) return;
    for (const change of diff) {
      if (change.kind === 'update' && isPatchElement(change.element)) continue;
      const element = change.kind === 'update' ? change.element : change.parent;
      const owner = closest(element, isPatchElement);
      if (owner) this.#refresh(owner);
      if (change.kind !== 'remove')
        walk(change.kind === 'update' ? element : change.node, (inner) => this.#refresh(inner));
    }
  }

  #refresh(element: SvgElement): void {
    const [view, node] = [this.nodes.peek().get(element), this.#patch.nodes.get(element)];
    if (!view || !node) return;
    const placed = placeNode(this.#patch, node);
    if (samePlace(placed, view.placed.peek())) return;
    view.placed.value = placed;
    if (!onlyMoved(view.settings.peek(), node)) view.settings.value = node;
  }

  #followSelection(selection: ReadonlySet<SvgElement>): void {
    for (const element of [...this.#selection, ...selection]) {
      const view = this.nodes.peek().get(element) ?? this.cables.peek().get(element);
      if (view) view.selected.value = selection.has(element);
    }
    this.#selection = selection;
  }

  #rebuild(): void {
    const scope = this.#editor.scope.peek();
    const nodes = new Map(this.#patch.nodesIn(scope).map((node) => [node.element, this.#nodeView(node)]));
    const viewAt = ({ node }: PortRef): NodeView | undefined => {
      const element = this.#patch.node(node)?.element;
      return element && nodes.get(element);
    };
    const cables = new Map<SvgElement, CableView>();
    for (const connector of this.#patch.connectors.values()) {
      const ends = { source: viewAt(connector.from), target: viewAt(connector.to) };
      if (ends.source || ends.target) cables.set(connector.element, this.#cableView(connector, ends));
    }
    this.nodes.value = nodes;
    this.cables.value = cables;
  }

  #nodeView(node: Node): NodeView {
    const { element } = node;
    const known = this.nodes.peek().get(element);
    if (known && known.placed.peek().node !== node) this.#refresh(element);
    return (
      known ?? {
        element,
        key: this.#keys++,
        placed: signal(placeNode(this.#patch, node)),
        settings: signal(node),
        selected: signal(this.#selection.has(element)),
      }
    );
  }

  #cableView(current: Connector, ends: Ends): CableView {
    const { element } = current;
    const known = this.cables.peek().get(element);
    if (known && known.source === ends.source && known.target === ends.target) {
      if (!sameReading(known.connector.peek(), current)) known.connector.value = current;
      return known;
    }
    const connector = signal(current);
    const curve = computed(() =>
      placeCable(connector.value, ends.source?.placed.value, ends.target?.placed.value),
    );
    const look = computed(() => lookOf(this.#patch, this.#circuit.value, connector.value));
    const selected = signal(this.#selection.has(element));
    return { element, key: this.#keys++, ...ends, connector, curve, look, selected };
  }
}
