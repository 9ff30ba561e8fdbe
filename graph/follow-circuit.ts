import { buildCircuit, type Circuit } from './circuit.ts';
import type { NodeSpec, ParamValue } from './node-spec.ts';
import type { Patch } from './patch.ts';

/** The three ways in which an edit can reach the sound. A move or a new label is none of them. */
export interface CircuitFollower<Type extends NodeSpec> {
  /** Gets the whole circuit with its current values, at first and whenever the wiring changes. */
  rewire(circuit: Circuit<Type>): void;
  setParam(node: string, name: string, value: ParamValue): void;
  setAmount(cableKey: string, amount: number): void;
}

/** Returns a function that stops following. */
export function followCircuit<Type extends NodeSpec>(
  patch: Patch<Type>,
  follower: CircuitFollower<Type>,
): () => void {
  let circuit: Circuit<Type>;
  let stale = true;

  const rewire = (): void => {
    if (!stale) return;
    stale = false;
    circuit = buildCircuit(patch);
    follower.rewire(circuit);
  };
  rewire();

  const unsubscribe = patch.subscribe(({ rewired, nodes, connectors }) => {
    // One edit may be several transactions, and the sound should not follow the states between them.
    if (rewired && !stale) queueMicrotask(rewire);
    stale ||= rewired;
    if (stale) return;
    for (const { before, after } of nodes) {
      if (!circuit.nodes.has(after.id) || patch.node(after.id)?.element !== after.element) continue;
      for (const [name, value] of Object.entries(after.params)) {
        if (value !== before.params[name]) follower.setParam(after.id, name, value);
      }
    }
    for (const { before, after } of connectors) {
      const cable = circuit.cables.get(after.element);
      if (cable && after.amount !== before.amount) follower.setAmount(cable.key, after.amount);
    }
  });

  return () => {
    stale = false;
    unsubscribe();
  };
}
