import { standIns } from 'virtual:node-stand-ins';
import type { NodeType } from '../../../audio/define-node.ts';
import { bundledNodes } from '../../../audio/nodes/bundled.ts';
import { NODE_MODULES } from '../../../audio/nodes/list.ts';
import { loadNodeTypes } from '../../../audio/nodes/load.ts';
import { messageOf } from '../../../common/errors.ts';
import type { Patch } from '../../../graph/patch.ts';

/** The types that a patcher starts with, in the order of its menus. Most newer ones are stand-ins. */
export function initialTypes(custom: readonly NodeType[]): NodeType[] {
  const order = Object.keys(NODE_MODULES);
  const builtIn = [...bundledNodes, ...standIns].sort(
    (a, b) => order.indexOf(a.type) - order.indexOf(b.type),
  );
  return [...builtIn, ...custom];
}

/**
 * Fetches a node type when the patch first has a node of it. Until then a stand-in, which has the type's
 * ports and parameters but no sound or panel, lets the node be drawn, cabled and saved.
 */
export class TypeLoader {
  readonly #patch: Patch<NodeType>;

  constructor(patch: Patch<NodeType>, onFailure: (message: string) => void) {
    this.#patch = patch;
    patch.subscribe(({ rewired }) => {
      if (rewired) this.load().catch((error) => onFailure(messageOf(error)));
    });
  }

  /** Whether every node of the patch has its real type. */
  get isComplete(): boolean {
    return this.#standingIn(this.#namesInUse()).length === 0;
  }

  has(name: string): boolean {
    return this.#standingIn([name]).length === 0;
  }

  /** Resolves once the patch has the real types of these names: by default, of all that it uses. */
  async load(names: Iterable<string> = this.#namesInUse()): Promise<void> {
    const wanted = this.#standingIn(names);
    if (wanted.length === 0) return;
    const types = await loadNodeTypes(wanted).catch((cause) => {
      throw new Error(`These node types could not be fetched: ${wanted.join(', ')}.`, { cause });
    });
    // Another call may have been quicker.
    if (this.#standingIn(wanted).length > 0) this.#patch.addTypes(types);
  }

  #namesInUse(): Set<string> {
    return new Set(Array.from(this.#patch.nodes.values(), ({ spec }) => spec.type));
  }

  #standingIn(names: Iterable<string>): string[] {
    return [...names].filter((name) => standIns.some((type) => type === this.#patch.types.get(name)));
  }
}
