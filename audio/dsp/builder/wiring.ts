import { groupBy } from '../../../common/collections.ts';
import * as ir from '../ir.ts';
import { channelsAt, keyOf, type Link, type Netlist, type Unit } from '../netlist.ts';

const { bitwise, op } = ir;

/** A float for each voice that is set from outside: a knob, a cable's amount, or a controller's value. */
export interface Cell extends ir.Block {
  readonly owner: string;
  readonly name: string;
}

export const AMOUNT = 'amount';

interface Arrival {
  readonly link: Link;
  readonly source: Unit;
}

export function makePort(
  { id, voices }: Pick<Unit, 'id' | 'voices'>,
  name: string,
  channel: number,
): ir.Port {
  const key = keyOf(id, 'port', name, channel, voices);
  const row = ir.rowBytes(voices);
  return {
    node: id,
    block: { key, bytes: row * ir.QUANTUM, voices },
    ring: { key: `${key}\tring`, bytes: row * ir.RING_FRAMES, voices },
  };
}

/** What arrives at the ports of units. */
export class Wiring {
  readonly cells = new Map<string, Cell>();
  /** The units in which a voice hears voices other than its own. */
  readonly crossing = new Set<string>();
  /** By the unit at which they end. */
  readonly #arrivals: Map<string, Arrival[]>;
  readonly #outputs = new Map<Unit, Record<string, ir.Port[]>>();

  constructor({ units, links }: Netlist) {
    const arrivals = [...links.values()].map((link) => ({ link, source: units.get(link.from) as Unit }));
    this.#arrivals = groupBy(arrivals, ({ link }) => link.to);
  }

  /** One for each channel. */
  outputs(unit: Unit, name: string): ir.Port[] {
    const known: Record<string, ir.Port[]> = this.#outputs.get(unit) ?? Object.create(null);
    this.#outputs.set(unit, known);
    known[name] ??= (channelsAt(unit, name) === 2 ? [0, 1] : [0]).map((channel) =>
      makePort(unit, name, channel),
    );
    return known[name];
  }

  cell(owner: string, name: string, voices = 1): ir.Op {
    const key = keyOf(owner, 'cell', name);
    const block = this.cells.get(key) ?? { key, owner, name, voices, bytes: ir.stateBytes(voices) };
    this.cells.set(key, block);
    return op('cell', [], { block });
  }

  sources(unit: Unit, port: string): Arrival[] {
    return this.#arrivals.get(unit.id)?.filter(({ link }) => link.toPort === port) ?? [];
  }

  /** The sum of a port's cables. With no channel, stereo is mixed down. `voice` picks another than its own. */
  read(unit: Unit, port: string, channel?: number, voice?: ir.Op): ir.Op {
    const terms = this.sources(unit, port).map(({ link, source }) => {
      const all = this.outputs(source, link.fromPort);
      const heard = all.filter((_, index) => all.length === 1 || channel === undefined || index === channel);
      const signal = ir.sum(heard.map((output) => this.#hear(unit, output, link.lag, voice)));
      return ir.mul(signal, ir.mul(this.cell(link.key, AMOUNT), 1 / heard.length));
    });
    return ir.sum(terms);
  }

  #hear(unit: Unit, port: ir.Port, lag: number, voice: ir.Op | undefined): ir.Op {
    const { voices } = port.block;
    if (voices === 1 || (voices === unit.voices && !voice && !unit.type.mixes)) return ownVoice(port, lag);
    this.crossing.add(unit.id);
    if (!voice && unit.type.mixes) return allVoices(port, lag);
    return oneVoice(port, lag, voice ?? voiceIndex(unit.voices));
  }
}

export const voiceIndex = (voices: number): ir.Op =>
  voices === 1 ? ir.constant(0) : op('fromInt', [op('voice', [])]);

export function ownVoice(port: ir.Port, lag = 0): ir.Op {
  return port.value && lag === 0
    ? op('port', [port.value], { port })
    : op('read', [], { port, lag, varies: true });
}

export function allVoices(port: ir.Port, lag = 0): ir.Op {
  const { voices } = port.block;
  const groups = Array.from({ length: ir.groupsOf(voices) }, (_, group) => {
    const read = op('read', [], { port, lag, value: group, varies: true });
    const filled = voices - group * ir.LANES;
    return filled >= ir.LANES ? read : bitwise('and', read, op('lanes', [], { value: filled }));
  });
  const lanes = ir.sum(groups);
  const pairs = ir.add(lanes, op('rotate', [lanes], { value: 2 }));
  return ir.add(pairs, op('rotate', [pairs], { value: 1 }));
}

function oneVoice(port: ir.Port, lag: number, index: ir.Op): ir.Op {
  const { voices } = port.block;
  const wrapped = ir.sub(index, ir.mul(ir.unary('floor', ir.div(index, voices)), voices));
  const safe = bitwise('imax', bitwise('imin', ir.toInt(wrapped), ir.integer(voices - 1)), ir.integer(0));
  return op('gather', [bitwise('iadd', op('row', [], { port, lag, varies: true }), ir.shift(safe, 2))]);
}
