import { buildCircuit, type Circuit } from './circuit.ts';
import { derivedParams } from './implicit/implicit.ts';
import type { NodeSpec, ParamValue, ParamValues } from './node-spec.ts';
import type { Patch } from './patch.ts';

/** The three ways in which an edit can reach the sound. A move or a new label is none of them. */
export interface CircuitFollower<Type extends NodeSpec> {
  /** Gets the whole circuit with its current values, at first and whenever the wiring changes. */
  rewire(circuit: Circuit<Type>): void;
  setParam(node: string, name: string, value: ParamValue): void;
  setAmount(cableKey: string, amount: number): void;
}

const isSame = (a: ParamValues, b: ParamValues): boolean =>
  Object.keys(a).every((name) => a[name] === b[name]);

/** Returns a function that stops following. */
export function followCircuit<Type extends NodeSpec>(
  patch: Patch<Type>,
  follower: CircuitFollower<Type>,
): () => void {
  let circuit: Circuit<Type>;
  let stale = true;
  const derived = new Map<string, ParamValues>();

  const rewire = (): void => {
    if (!stale) return;
    stale = false;
    derived.clear();
    circuit = buildCircuit(patch);
    follower.rewire(circuit);
  };
  rewire();

  /** An edit of one node of a song may change what the others derive from it. */
  const derive = (): void => {
    for (const [id, now] of derivedParams(patch)) {
      const before = derived.get(id) ?? circuit.nodes.get(id)?.params;
      if (!before) continue;
      derived.set(id, now);
      for (const [name, value] of Object.entries(now))
        if (value !== before[name]) follower.setParam(id, name, value);
    }
  };

  /** A cable by way of a bus has the product of the amounts on its way. */
  const followBuses = (): void => {
    for (const [connector, { key, amount }] of buildCircuit(patch).cables) {
      if (connector === key) follower.setAmount(key, amount);
    }
  };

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
    if (
      nodes.some(
        ({ before, after }) =>
          (after.spec.songRole || after.spec.implicit?.derive) && !isSame(before.params, after.params),
      )
    )
      derive();
    for (const { before, after } of connectors) {
      if (after.amount === before.amount) continue;
      const cable = circuit.cables.get(after.element);
      if (cable) follower.setAmount(cable.key, after.amount);
      if ([patch.resolve(after.from), patch.resolve(after.to)].some(({ node }) => patch.node(node)?.spec.bus))
        followBuses();
    }
  });

  return () => {
    stale = false;
    unsubscribe();
  };
}
