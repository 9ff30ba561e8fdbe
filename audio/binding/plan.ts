import { groupBy } from '../../common/collections.ts';
import type { Circuit, CircuitCable, CircuitNode } from '../../graph/circuit.ts';
import { stronglyConnected } from '../../graph/loops.ts';
import { QUANTUM } from '../dsp/ir.ts';
import { channelsAt, isModular, keyOf, type Link, type Netlist, type Unit } from '../dsp/netlist.ts';
import type { DecodedAudio } from '../host.ts';
import type { NodeType } from '../node-type.ts';
import { asPassThrough, PASS_THROUGH, type Route, shortenRoutes } from './routes.ts';

export interface PlannedLink extends Link {
  /** The wires whose amounts, multiplied, are its own. */
  readonly wires: readonly string[];
}

/** A circuit as it is played: with no node that only passes a signal on, and no loop of AudioNodes. */
export interface Plan extends Netlist {
  readonly links: ReadonlyMap<string, PlannedLink>;
  /** By wire. */
  readonly linksOf: ReadonlyMap<string, readonly PlannedLink[]>;
  /** The nodes that were left out, each with the route that their signal takes instead. */
  readonly shortcuts: ReadonlyMap<string, Route>;
  /** The Web Audio delays whose input is a quantum late, because they close a loop. */
  readonly late: ReadonlySet<string>;
}

type Draft = { -readonly [Key in keyof Unit]: Unit[Key] };

export function makePlan(
  nodes: Circuit<NodeType>['nodes'],
  wires: readonly CircuitCable[],
  audioOf: (nodeId: string) => DecodedAudio | undefined,
): Plan {
  const { routes, shortcuts } = shortenRoutes(nodes, wires);
  const units = new Map<string, Draft>();
  const addUnit = ({ id, type, params, voices }: CircuitNode<NodeType>): void =>
    void units.set(id, {
      id,
      type,
      params,
      voices,
      audio: audioOf(id),
      channels: type.channels === 2 || type.widens?.(params) ? 2 : 1,
      stage: 0,
    });
  for (const node of nodes.values()) if (!shortcuts.has(node.id)) addUnit(asPassThrough(node));

  const late = delaysInLoops(units, routes);
  const links = new Map<string, PlannedLink>();
  const addLink = (link: Omit<PlannedLink, 'key'>): void => {
    const ends = keyOf(link.from, link.fromPort, link.to, link.toPort, link.lag);
    let key = ends;
    for (let repeat = 1; links.has(key); repeat++) key = keyOf(ends, repeat);
    links.set(key, { ...link, key });
  };

  for (const { delay, ...route } of routes) {
    const [source, target] = [units.get(route.from), units.get(route.to)];
    if (!source || !target) continue;
    const entersDelay = target.type.delays === route.toPort;
    const isLate = delay === 'quantum' || (entersDelay && late.has(target.id));
    const lag = isLate ? QUANTUM : Number(delay === 'sample' || (entersDelay && isModular(target)));
    const link = { ...route, lag };
    // Only the worklet can hold a signal back, so a lag at a Web Audio node goes by way of a modular one.
    const relay = (id: string): string => {
      addUnit({ id, type: PASS_THROUGH, params: {}, voices: source.voices, bypassed: false });
      return id;
    };
    if (lag > 0 && !isModular(source)) {
      const id = keyOf(route.from, route.fromPort, 'send');
      if (!units.has(id)) addLink({ ...route, to: relay(id), toPort: 'in', lag: 0, wires: [] });
      Object.assign(link, { from: id, fromPort: 'out' });
    }
    if (lag > 0 && !isModular(target)) {
      const id = keyOf(route.from, route.fromPort, 'return');
      if (!units.has(id)) addLink({ ...link, to: relay(id), toPort: 'in', wires: [] });
      Object.assign(link, { from: id, fromPort: 'out', lag: 0 });
    }
    addLink(link);
  }

  const all = [...links.values()];
  countChannels(units, all);
  assignStages(units, all);
  const byWire = groupBy(
    all.flatMap((link) => link.wires.map((wire) => ({ wire, link }))),
    ({ wire }) => wire,
  );
  const linksOf = new Map([...byWire].map(([wire, uses]) => [wire, uses.map(({ link }) => link)]));
  return { units, links, linksOf, shortcuts, late };
}

/**
 * Browsers differ in what they make of a loop of AudioNodes, and Chromium adds a quantum to it. So
 * the loop is cut where it enters the delay, which then waits that much less.
 */
function delaysInLoops(units: ReadonlyMap<string, Unit>, routes: readonly Route[]): Set<string> {
  const prompt = routes.filter(({ delay }) => delay !== 'quantum');
  const loops = stronglyConnected(prompt);
  const closes = ({ from, to, toPort }: Route): boolean => {
    const target = units.get(to);
    return !isModular(target) && target?.type.delays === toPort && loops.get(from) === loops.get(to);
  };
  return new Set(prompt.filter(closes).map(({ to }) => to));
}

function countChannels(units: ReadonlyMap<string, Draft>, links: readonly Link[]): void {
  const outgoing = groupBy(links, ({ from }) => from);
  const stereo = [...units.values()].filter(({ channels }) => channels === 2);
  for (const source of stereo) {
    for (const { fromPort, to, toPort } of outgoing.get(source.id) ?? []) {
      const target = units.get(to);
      if (target?.type.channels !== 'input' || target.channels === 2) continue;
      if (channelsAt(source, fromPort) === 1 || !Object.hasOwn(target.type.inputs, toPort)) continue;
      target.channels = 2;
      stereo.push(target);
    }
  }
}

/** A signal that leaves the worklet can only come back, with no delay, to a later node of it. */
function assignStages(units: ReadonlyMap<string, Draft>, links: readonly Link[]): void {
  const prompt = links.filter(({ lag }) => lag < QUANTUM);
  const ranks = stronglyConnected(prompt);
  const rankOf = (id: string): number => ranks.get(id) ?? -1;
  const stages = new Map<number, number>();
  for (const { from, to } of prompt.toSorted((a, b) => rankOf(b.from) - rankOf(a.from))) {
    const leaves = isModular(units.get(from)) && !isModular(units.get(to));
    const stage = (stages.get(rankOf(from)) ?? 0) + Number(leaves);
    stages.set(rankOf(to), Math.max(stage, stages.get(rankOf(to)) ?? 0));
  }
  for (const unit of units.values()) unit.stage = stages.get(rankOf(unit.id)) ?? 0;
}
