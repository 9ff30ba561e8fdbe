import * as ir from '../ir.ts';
import {
  FIRST_FRAME,
  frameBytes,
  GROUP_BYTES,
  groupsOf,
  LANES,
  QUANTUM,
  signalBytes,
  stateBytes,
} from '../memory-map.ts';
import { channelsAt, keyOf, type NetlistCable, type NetlistNode } from '../netlist.ts';
import { StateValue } from './memory.ts';

const { bitwise, integer, op, shift } = ir;

/** A buffer that is filled from outside: with a knob, a cable's amount, or a controller's value. */
export interface Cell extends ir.Region {
  readonly owner: string;
  readonly name: string;
}

export const AMOUNT = 'amount';

export interface Arrival {
  readonly cable: NetlistCable;
  readonly source: NetlistNode;
}

/** The buffer of one channel of an output. */
export function bufferOf(
  { id, voices, was }: Pick<NetlistNode, 'id' | 'voices' | 'was'>,
  output: string,
  channel: number,
): ir.Region {
  const name = keyOf('port', output, channel, voices);
  const copies = was === undefined ? undefined : keyOf(was, name);
  return { key: keyOf(id, name), kind: 'signal', voices, bytes: signalBytes(voices), copies };
}

/** A further region that belongs to a buffer, with a key made from the buffer's. */
const beside = (buffer: ir.Region, name: string): ir.Region => ({
  ...buffer,
  key: keyOf(buffer.key, name),
  copies: buffer.copies && keyOf(buffer.copies, name),
});

export const buffersOf = (node: NetlistNode, output: string): ir.Region[] =>
  Array.from({ length: channelsAt(node, output) }, (_, channel) => bufferOf(node, output, channel));

/** What a buffer held in the quantum before. */
export const lateCopyOf = (buffer: ir.Region): ir.Region => beside(buffer, 'late');

export const voiceIndex = (voices: number): ir.Op =>
  voices === 1 ? ir.constant(0) : op('fromInt', [op('voice', [])]);

/** Thrown when one kernel cannot hold a loop, as a voice in it hears other voices that are yet to be worked out. */
export class VoicesCross extends Error {}

/** What arrives at the ports of the nodes of one cluster. */
export class Wiring {
  readonly cells = new Map<string, Cell>();
  /** The buffers that are read a quantum late. */
  readonly late: ir.Region[] = [];
  readonly #arrivals: ReadonlyMap<string, readonly Arrival[]>;
  /** The nodes whose outputs are at hand as operations, with no buffer between. */
  readonly #fused: ReadonlySet<string>;
  /** The fused nodes' outputs, now and a sample ago, by the keys of their buffers. */
  readonly #values = new Map<string, ir.Op>();
  readonly #previous = new Map<string, StateValue>();

  constructor(arrivals: ReadonlyMap<string, readonly Arrival[]>, fused: ReadonlySet<string>) {
    this.#arrivals = arrivals;
    this.#fused = fused;
  }

  cell(owner: string, name: string, kind: 'knob' | 'signal' = 'knob', voices = 1): ir.Op {
    const key = keyOf(owner, 'cell', name);
    const region = this.cells.get(key) ?? { key, kind, owner, name, voices, bytes: signalBytes(voices) };
    this.cells.set(key, region);
    return ownVoice(region);
  }

  sources(node: NetlistNode, port: string): Arrival[] {
    return this.#arrivals.get(node.id)?.filter(({ cable }) => cable.toPort === port) ?? [];
  }

  /** The sum of a port's cables. With no channel, stereo is mixed down. `voice` picks another than its own. */
  read(node: NetlistNode, port: string, channel?: number, voice?: ir.Op): ir.Op {
    const isAudio = node.type.inputs[port] === 'audio';
    const terms = this.sources(node, port).map((arrival) => {
      const all = buffersOf(arrival.source, arrival.cable.fromPort);
      const heard = all.filter((_, index) => all.length === 1 || channel === undefined || index === channel);
      const channels = heard.map((buffer) => this.hear(node, arrival, buffer, voice));
      const sum = ir.sum(isAudio ? channels.map((each) => ir.raise(each, ir.Tier.audio)) : channels);
      return ir.mul(sum, ir.mul(this.cell(arrival.cable.key, AMOUNT), 1 / heard.length));
    });
    return ir.sum(terms);
  }

  /** One of a source's buffers, as a node at the other end of a cable gets it. */
  hear(node: NetlistNode, { cable, source }: Arrival, buffer: ir.Region, voice?: ir.Op): ir.Op {
    const isOwn = buffer.voices === 1 || (buffer.voices === node.voices && !voice && !node.type.mixes);
    if (cable.lag < QUANTUM && this.#fused.has(source.id)) {
      if (!isOwn) throw new VoicesCross();
      return cable.lag === 0 ? (this.#values.get(buffer.key) ?? ir.constant(0)) : this.#sampleAgo(buffer).op;
    }
    if (cable.lag === QUANTUM) this.late.push(buffer);
    const [region, lag] = cable.lag === QUANTUM ? [lateCopyOf(buffer), 0] : [buffer, cable.lag];
    if (isOwn) return ownVoice(region, lag);
    return !voice && node.type.mixes
      ? allVoices(region, lag)
      : oneVoice(region, lag, voice ?? voiceIndex(node.voices));
  }

  /** Gives an output its value, for the nodes that are fused with its own. */
  supply(buffer: ir.Region, value: ir.Op): void {
    this.#values.set(buffer.key, value);
    const { region, op: state } = this.#sampleAgo(buffer);
    region.writer = op('update', [value, state], { region });
  }

  #sampleAgo(buffer: ir.Region): StateValue {
    const { key, voices } = buffer;
    const region = { ...beside(buffer, 'previous'), kind: 'state', bytes: stateBytes(voices) } as const;
    const state = this.#previous.get(key) ?? new StateValue(region);
    this.#previous.set(key, state);
    return state;
  }
}

const frameZero = ({ voices }: ir.Region, lag: number): number => FIRST_FRAME - lag * frameBytes(voices);

export const ownVoice = (region: ir.Region, lag = 0): ir.Op =>
  op('read', [], { region, value: frameZero(region, lag) });

export function allVoices(region: ir.Region, lag = 0): ir.Op {
  const groups = Array.from({ length: groupsOf(region.voices) }, (_, group) => {
    const read = op('readGroup', [], { region, value: frameZero(region, lag) + group * GROUP_BYTES });
    const filled = region.voices - group * LANES;
    if (filled >= LANES) return read;
    return ir.shuffle(
      read,
      ir.constant(0),
      [0, 1, 2, 3].map((lane) => (lane < filled ? lane : LANES)),
    );
  });
  return ir.sumLanes(ir.sum(groups));
}

function oneVoice(region: ir.Region, lag: number, index: ir.Op): ir.Op {
  const { voices } = region;
  const wrapped = ir.sub(index, ir.mul(ir.unary('floor', ir.div(index, voices)), voices));
  const voice = bitwise('imax', bitwise('imin', ir.toInt(wrapped), integer(voices - 1)), integer(0));
  const group = bitwise('imul', shift(voice, -2), integer(GROUP_BYTES));
  const lane = shift(bitwise('and', voice, integer(LANES - 1)), 2);
  const start = bitwise('iadd', op('address', [], { region }), integer(frameZero(region, lag)));
  return op('gather', [op('row', [bitwise('iadd', start, bitwise('iadd', group, lane))], { region })]);
}
