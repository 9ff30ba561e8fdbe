import { groupBy } from '../common/collections.ts';
import { joinBuses } from './implicit/buses.ts';
import { derivedParams, implicitCables, withImplicitParts } from './implicit/implicit.ts';
import { loopClosers, stronglyConnected } from './loops.ts';
import { MAX_VOICES, type NodeSpec, type ParamValues } from './node-spec.ts';
import type { Patch } from './patch.ts';
import type { SvgElement } from './svg/tree.ts';

export interface CircuitNode<Type extends NodeSpec = NodeSpec> {
  readonly id: string;
  readonly type: Type;
  readonly params: ParamValues;
  readonly bypassed: boolean;
  /** How many times it runs, and so how many voices each of its outputs has. */
  readonly voices: number;
}

export interface CircuitCable {
  /** The same for as long as it joins the same ports. */
  readonly key: string;
  readonly from: string;
  readonly fromPort: string;
  readonly to: string;
  /** An input or a parameter. */
  readonly toPort: string;
  readonly amount: number;
  /** Set where it closes a loop. */
  readonly delay?: 'sample' | 'quantum';
}

/** What there is to play: subpatches opened out, faulty parts left out, voices counted and loops found. */
export interface Circuit<Type extends NodeSpec = NodeSpec> {
  readonly nodes: ReadonlyMap<string, CircuitNode<Type>>;
  /** By connector, in document order. An implicit cable has none, and goes by its key. */
  readonly cables: ReadonlyMap<SvgElement | string, CircuitCable>;
}

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

export function buildCircuit<Type extends NodeSpec>(patch: Patch<Type>): Circuit<Type> {
  const nodes = new Map<string, Draft<CircuitNode<Type>>>();
  const cables = new Map<SvgElement | string, Draft<CircuitCable>>();
  if (patch.faults.some(({ fatal }) => fatal)) return { nodes, cables };

  const derivedById = derivedParams(patch);
  const added: CircuitCable[] = [];
  for (const node of patch.nodes.values()) {
    const { id, type, params, bypassed } = node;
    if (type && type.engine !== 'none' && id && !nodes.has(id)) {
      const derived = derivedById.get(id);
      const all = derived ? { ...params, ...derived } : params;
      const expanded = type.implicit?.expand?.(patch, node);
      added.push(...(expanded?.cables ?? []));
      nodes.set(id, {
        id,
        type: withImplicitParts((expanded?.type ?? type) as Type),
        params: all,
        bypassed,
        voices: 0,
      });
    }
  }

  const repeats = new Map<string, number>();
  for (const connector of patch.connectors.values()) {
    const { node: from, port: fromPort } = patch.resolve(connector.from);
    const { node: to, port: toPort } = patch.resolve(connector.to);
    if (!connector.playable || !nodes.has(from) || !nodes.has(to)) continue;
    const ends = `${from} ${fromPort} ${to} ${toPort}`;
    const repeat = repeats.get(ends) ?? 0;
    repeats.set(ends, repeat + 1);
    cables.set(connector.element, {
      key: `${ends} ${repeat}`,
      from,
      fromPort,
      to,
      toPort,
      amount: connector.amount,
    });
  }

  const joined = joinBuses(nodes, cables);
  for (const cable of [...implicitCables(nodes), ...added])
    if (nodes.has(cable.to)) joined.set(cable.key, cable);
  countVoices(nodes, [...joined.values()]);
  markDelays(nodes, [...joined.values()]);
  return { nodes, cables: joined };
}

/**
 * Spreads voice counts along the cables until none changes. Counts only ever rise, so this ends even around a
 * loop.
 */
function countVoices(nodes: ReadonlyMap<string, Draft<CircuitNode>>, cables: readonly CircuitCable[]): void {
  const outgoing = groupBy(cables, ({ from }) => from);
  const widest = new Map<string, number>();
  const pending = new Set(nodes.values());
  for (const node of pending) {
    pending.delete(node);
    const input = node.type.mixes ? 1 : (widest.get(node.id) ?? 1);
    const voices = Math.min(node.type.voices?.(node.params, input) ?? input, MAX_VOICES);
    if (voices <= node.voices) continue;
    node.voices = voices;
    for (const { to } of outgoing.get(node.id) ?? []) {
      const target = nodes.get(to);
      if (!target || voices <= (widest.get(to) ?? 1)) continue;
      widest.set(to, voices);
      pending.add(target);
    }
  }
}

function markDelays(nodes: ReadonlyMap<string, CircuitNode>, all: readonly Draft<CircuitCable>[]): void {
  // Most cables are in no loop, and one pass finds those that are.
  const loops = stronglyConnected(all);
  const cables = all.filter(({ from, to }) => loops.get(from) === loops.get(to));
  const isModular = (id: string): boolean => nodes.get(id)?.type.engine === 'modular';
  const entersDelay = ({ to, toPort }: CircuitCable): boolean => {
    const target = nodes.get(to);
    return target?.type.delays === toPort && !target.bypassed;
  };

  const modular = cables.filter(({ from, to }) => isModular(from) && isModular(to));
  for (const cable of loopClosers(modular.filter((cable) => !entersDelay(cable)))) cable.delay = 'sample';

  // A loop of modular nodes runs inside one AudioWorkletNode, so it counts as one vertex when we look for
  // loops that pass through Web Audio nodes. Those need a cable delayed by a render quantum, unless they have
  // a Web Audio delay.
  const components = stronglyConnected(modular);
  const vertex = (id: string): string | number => components.get(id) ?? id;
  const outer = cables
    .map((cable) => ({ cable, from: vertex(cable.from), to: vertex(cable.to) }))
    .filter(({ cable, from, to }) => (isModular(cable.to) ? from !== to : !entersDelay(cable)));
  for (const { cable } of loopClosers(outer)) cable.delay = 'quantum';
}
