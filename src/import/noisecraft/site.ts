import type { Point } from '../../../graph/svg/geometry.ts';
import type { Draft, End, ImportedNode } from '../draft.ts';
import { type Feed, isConstant } from './feed.ts';
import { numberOf, type ProjectNode } from './project.ts';
import type { SoundRole } from './sound-path.ts';

/** How one type of NoiseCraft's is made of ours. */
export interface Counterpart {
  /** What each input has when no cable arrives. */
  readonly inputs?: readonly number[];
  /** Left out, it is the first output of the node that has the site's id. */
  outputs?(site: Site): Feed[];
  /** For arithmetic: what it gives, if cables alone can work that out. */
  asCables?(...inputs: Feed[]): Feed | undefined;
  build(site: Site, ...inputs: Feed[]): void;
}

/** What the sites of one patch or module share. */
export interface ModuleScope {
  readonly draft: Draft;
  /** The ids of helper nodes, by what they work out, so that each is made once. */
  readonly helpers: Map<string, string>;
  warn(text: string): void;
}

/** Our faces are larger than NoiseCraft's, by about this much. */
const [WIDER, TALLER] = [3, 2.4];

/** The place in our patch of one NoiseCraft node, where one or more of ours stand for it. */
export class Site {
  readonly id: string;
  readonly node: ProjectNode;
  readonly scope: ModuleScope;
  /** Left out, it is not on the way of the sound. */
  readonly role: SoundRole | undefined;

  constructor(id: string, node: ProjectNode, scope: ModuleScope, role?: SoundRole) {
    this.role = role;
    this.id = id;
    this.node = node;
    this.scope = scope;
  }

  number(name: string, usual: number): number {
    return numberOf(this.node.params[name], usual);
  }

  warn(text: string): void {
    const { name, type } = this.node;
    this.scope.warn(`${name === type ? type : `"${name}" (${type})`}: ${text}`);
  }

  placeAt(x = 0, y = 0): Point {
    return { x: this.node.x * WIDER + x, y: this.node.y * TALLER + y };
  }

  /** The node that bears the name. */
  add(type: string, params: ImportedNode['params'] = {}, more: Partial<ImportedNode> = {}): ImportedNode {
    return this.scope.draft.add({
      id: this.id,
      type,
      params,
      label: this.node.name,
      at: this.placeAt(),
      ...more,
    });
  }

  /** Gives the id of a node beside it, which `make` builds unless one for the same `purpose` and feed is there. */
  helper(purpose: string, feed: Feed, make: (place: Partial<ImportedNode>) => void): string {
    const { helpers } = this.scope;
    const key = JSON.stringify([purpose, feed]);
    if (!helpers.has(key)) {
      const id = `${this.id}-${purpose}-${helpers.size}`;
      helpers.set(key, id);
      make({ id, label: purpose.charAt(0).toUpperCase() + purpose.slice(1), at: this.placeAt(-280, 30) });
    }
    return helpers.get(key) ?? '';
  }

  toKnob(node: ImportedNode, name: string, feed: Feed): void {
    node.params[name] = feed.offset;
    this.#connect(feed, [node.id, name]);
  }

  #connect({ cables }: Feed, to: End): void {
    for (const { from, amount } of cables) this.scope.draft.connect(from, to, amount);
  }

  /** An input has no knob to take an offset, so that gets an `add` node. */
  toInput(to: End, feed: Feed): void {
    const { draft } = this.scope;
    if (feed.offset !== 0) {
      const sum = this.helper('offset', feed, (place) => this.toKnob(this.add('add', {}, place), 'b', feed));
      draft.connect([sum], to);
    } else this.#connect(feed, to);
  }

  /** A gate is open above 0 in NoiseCraft, and from a half here. */
  toGate(to: End, feed: Feed): void {
    if (isConstant(feed)) return;
    if (feed.isGate) return void this.#connect(feed, to);
    const gate = this.helper('gate', feed, (place) => {
      const { id } = this.add('compare', { b: -feed.offset }, place);
      this.toInput([id], { ...feed, offset: 0 });
    });
    this.scope.draft.connect([gate], to);
  }

  /** A `code` node, with a feed for each of its `in` and `param` names. */
  addCode(source: string, feeds: Readonly<Record<string, Feed>>, more?: Partial<ImportedNode>): ImportedNode {
    const node = this.add('code', { source }, more);
    for (const [name, feed] of Object.entries(feeds)) {
      if (new RegExp(`^param ${name} `, 'm').test(source)) this.toKnob(node, name, feed);
      else this.toInput([node.id, name], feed);
    }
    return node;
  }
}
