import { messageOf } from '../../../common/errors.ts';
import type { Surroundings } from '../builder/builder.ts';
import { expand, guarded } from '../builder/expand.ts';
import { Expansion } from '../builder/expansion.ts';
import type { Tables } from '../builder/tables.ts';
import { allVoices, type Cell, makePort, ownVoice, Wiring } from '../builder/wiring.ts';
import * as ir from '../ir.ts';
import { isModular, keyOf, type Netlist, type Unit } from '../netlist.ts';
import { Value } from '../value.ts';
import { Demand } from './demand.ts';
import { runningOrder } from './order.ts';
import { pack } from './pack.ts';
import { type Fusion, partition, type Step } from './partition.ts';
import { type Schedule, schedule } from './schedule.ts';

export interface CompileOptions {
  readonly sampleRate: number;
  readonly tables: Tables;
  /** Whether to keep displays and taps. */
  readonly live: boolean;
  /** Outputs to keep even if nothing hears them. */
  readonly probed: readonly { readonly node: string; readonly port: string }[];
}

/** An output that passes between the worklet and the context's other nodes: a block for each channel. */
export interface Crossing {
  readonly unit: Unit;
  readonly port: string;
  readonly blocks: readonly ir.Block[];
}

export interface Program {
  readonly steps: readonly Step<Schedule>[];
  readonly stageCount: number;
  readonly imports: readonly Crossing[];
  readonly exports: readonly Crossing[];
  /** The left and the right of all that is played. */
  readonly master: readonly ir.Block[];
  /** By node and output. */
  readonly taps: ReadonlyMap<string, ir.Block>;
  readonly cells: ReadonlyMap<string, Cell>;
  readonly expansions: ReadonlyMap<string, Expansion>;
  /** By node: why its recipe failed. It is silent. */
  readonly errors: ReadonlyMap<string, string>;
}

/** No node has an empty id. */
const MASTER = { id: '', voices: 1 };

/** Turns the modular part of a netlist into kernels, ready to be given addresses and encoded. */
export function compile(netlist: Netlist, { sampleRate, tables, live, probed }: CompileOptions): Program {
  const wiring = new Wiring(netlist);
  const order = runningOrder(netlist);
  const units = order.flat();
  const { expansions, errors } = expandAll(units, { sampleRate, wiring, tables });

  const demand = new Demand();
  const master = mixDown(units, expansions);
  for (const port of master) demand.store(port);
  for (const [id, { events, traces, readings }] of expansions) {
    const logs = [...events, ...(live ? traces : [])].map(({ records }) => records);
    for (const { writer } of [...logs, ...(live ? readings : []).map(({ block }) => block)]) {
      if (writer) demand.need(id, writer);
    }
  }
  const border = bordersOf(netlist, wiring);
  for (const { ports } of border.outwards) for (const port of ports) demand.store(port);
  for (const { node, port } of probed) {
    const unit = netlist.units.get(node);
    const [left] = unit && isModular(unit) ? wiring.outputs(unit, port) : [];
    if (left) demand.store(left, tapOf(left));
  }
  const taps = live ? tapAll(units, wiring, demand) : new Map();

  const stageCount = 1 + (units.at(-1)?.stage ?? 0);
  const fused = partition(order, netlist.links, { sizes: demand.sizes, crossing: wiring.crossing });
  const mixer = { ids: [MASTER.id], voices: 1, size: 0 };
  fused.push({ stage: stageCount - 1, level: Number.POSITIVE_INFINITY, kernels: [mixer], lockstep: false });
  const steps = pack(scheduleAll(fused, demand));

  const crossing = ({ unit, port, ports }: Border): Crossing => ({
    unit,
    port,
    blocks: ports.map(({ block }) => block),
  });
  return {
    steps,
    stageCount,
    imports: border.inwards.filter(({ ports }) => ports.some((port) => demand.ports.has(port))).map(crossing),
    exports: border.outwards.map(crossing),
    master: master.map(({ block }) => block),
    taps,
    cells: wiring.cells,
    expansions,
    errors,
  };
}

/** Last first, since each kernel may ask those before it to store a port. */
function scheduleAll(steps: readonly Step<Fusion>[], demand: Demand): Step<Schedule>[] {
  const backwards = <From, To>(list: readonly From[], map: (item: From) => To): To[] =>
    list.toReversed().map(map).reverse();
  const scheduleOne = ({ ids, voices }: Fusion): Schedule => {
    const local = new Set(ids);
    return schedule({
      voices,
      effects: ids.flatMap((id) => demand.effects.get(id) ?? []),
      isLocal: ({ node }) => local.has(node),
      fetch: (port) => demand.store(port),
    });
  };
  return backwards(steps, (step) => ({ ...step, kernels: backwards(step.kernels, scheduleOne) }));
}

function expandAll(
  units: readonly Unit[],
  surroundings: Surroundings,
): Pick<Program, 'expansions' | 'errors'> {
  const expansions = new Map<string, Expansion>();
  const errors = new Map<string, string>();
  for (const unit of units) {
    try {
      expansions.set(unit.id, expand(unit, surroundings));
    } catch (error) {
      errors.set(unit.id, messageOf(error));
      // A change to any parameter may mend it.
      const silent = new Expansion();
      for (const name in unit.params) silent.reads.add(name);
      expansions.set(unit.id, silent);
      for (const name in unit.type.outputs) {
        for (const port of surroundings.wiring.outputs(unit, name)) port.value = ir.constant(0);
      }
    }
  }
  return { expansions, errors };
}

/** The sum of all that recipes play, within full scale. */
function mixDown(units: readonly Unit[], expansions: Program['expansions']): ir.Port[] {
  return [0, 1].map((channel) => {
    const terms = units.flatMap((unit) =>
      (expansions.get(unit.id)?.played ?? []).map((sound, index) => {
        const port = makePort(unit, keyOf('played', index), channel);
        port.value = guarded(sound[channel] ?? 0, unit);
        return unit.voices === 1 ? ownVoice(port) : allVoices(port);
      }),
    );
    const port = makePort(MASTER, 'out', channel);
    port.value = ir.min(ir.max(guarded(new Value(ir.sum(terms)), MASTER), -1), 1);
    return port;
  });
}

interface Border {
  readonly unit: Unit;
  readonly port: string;
  readonly ports: readonly ir.Port[];
}

/** The outputs that have a cable to a node of the other kind. */
function bordersOf({ units, links }: Netlist, wiring: Wiring): Record<'inwards' | 'outwards', Border[]> {
  const borders = new Map<string, Border>();
  for (const { from, fromPort: port, to } of links.values()) {
    const unit = units.get(from);
    if (!unit || isModular(unit) === isModular(units.get(to))) continue;
    borders.set(keyOf(from, port), { unit, port, ports: wiring.outputs(unit, port) });
  }
  const all = [...borders.values()];
  return {
    inwards: all.filter(({ unit }) => !isModular(unit)),
    outwards: all.filter(({ unit }) => isModular(unit)),
  };
}

const tapOf = ({ block }: ir.Port): ir.Block =>
  block.voices === 1 ? block : { key: keyOf(block.key, 'tap'), bytes: 4 * ir.QUANTUM, voices: 1 };

/** Stores the first voice of each output that is worked out anyway, so that to probe it compiles nothing. */
function tapAll(units: readonly Unit[], wiring: Wiring, demand: Demand): Map<string, ir.Block> {
  const taps = new Map<string, ir.Block>();
  for (const unit of units) {
    for (const name in unit.type.outputs) {
      const [left] = wiring.outputs(unit, name);
      if (!left || !demand.ports.has(left)) continue;
      const tap = tapOf(left);
      demand.store(left, tap);
      taps.set(keyOf(unit.id, name), tap);
    }
  }
  return taps;
}
