import { groupBy } from '../../../graph/collections.ts';
import * as ir from '../ir.ts';
import { channelsAt, keyOf, type Link, type Netlist, type Unit } from '../netlist.ts';

const { bitwise, op } = ir;

/** A float for each voice that is set from outside: a knob, a cable's amount, or a controller's value. */
export interface Cell extends ir.Block {
  readonly owner: string;
  readonly name: string;
}

export const AMOUNT = 'amount';

/** What arrives at the ports of units. */
export class Wiring {
  readonly cells = new Map<string, Cell>();
  /** The units in which a voice hears voices other than its own. */
  readonly crossing = new Set<string>();
  readonly #units: Netlist['units'];
  readonly #arrivals: Map<string, Link[]>;
  readonly #ports = new Map<string, ir.Port>();

  constructor({ units, links }: Netlist) {
    this.#units = units;
    this.#arrivals = groupBy(links.values(), ({ to, toPort }) => keyOf(to, toPort));
  }

  port(node: string, name: string, channel: number, voices: number): ir.Port {
    const key = keyOf(node, 'port', name, channel, voices);
    const row = ir.rowBytes(voices);
    const port = this.#ports.get(key) ?? {
      node,
      block: { key, bytes: row * ir.QUANTUM, voices },
      ring: { key: `${key}\tring`, bytes: row * ir.RING_FRAMES, voices },
    };
    this.#ports.set(key, port);
    return port;
  }

  /** One for each channel. */
  outputs(unit: Unit, name: string): ir.Port[] {
    const ports = [this.port(unit.id, name, 0, unit.voices)];
    if (channelsAt(unit, name) === 2) ports.push(this.port(unit.id, name, 1, unit.voices));
    return ports;
  }

  cell(owner: string, name: string, voices = 1): ir.Op {
    const key = keyOf(owner, 'cell', name);
    const block = this.cells.get(key) ?? { key, owner, name, voices, bytes: ir.stateBytes(voices) };
    this.cells.set(key, block);
    return op('cell', [], { block });
  }

  /** The units whose cables arrive at a port. */
  sources(unit: Unit, port: string): { link: Link; source: Unit }[] {
    return (this.#arrivals.get(keyOf(unit.id, port)) ?? []).flatMap((link) => {
      const source = this.#units.get(link.from);
      return source ? [{ link, source }] : [];
    });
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
