import type { ParamValues } from '../../../graph/node-spec.ts';
import type { DecodedAudio } from '../../host.ts';
import type { DelayLine, Dsp, Lanes, Phasor, State, Stereo, Store, Table, Timing } from '../dsp.ts';
import * as ir from '../ir.ts';
import { LANES, QUANTUM, stateBytes } from '../memory-map.ts';
import { channelsAt, keyOf, type NetlistNode } from '../netlist.ts';
import { type Operand, opOf, Value } from '../value.ts';
import type { Expansion } from './expansion.ts';
import { laneTools } from './lanes.ts';
import { delayCapacity, delayLine, StateValue, store, table } from './memory.ts';
import { whiteNoise } from './noise.ts';
import { phasor } from './phasor.ts';
import type { TableFill, Tables } from './tables.ts';
import { readTiming } from './timing.ts';
import { voiceIndex, type Wiring } from './wiring.ts';

export interface Surroundings {
  readonly sampleRate: number;
  readonly wiring: Wiring;
  readonly tables: Tables;
  /** Whether an output announces its timing. */
  isTimed(node: string, output: string): boolean;
}

/** The cell that is 1 for a sample at a panic. No node has an empty id. */
export const PANIC = { owner: '', name: 'panic' } as const;

export const liveOwner = (nodeId: string): string => keyOf(nodeId, 'live');
export const liveName = (name: string, voices: number): string => keyOf(name, voices);

const MAX_REGION_BYTES = 2 ** 29;
/** A cache line between voices, lest their delay lines all compete for the same few. */
const STAGGER = 16;

/** The `dsp` that a recipe gets, for one channel of one node. */
export class Builder implements Dsp {
  readonly sampleRate: number;
  readonly voices: number;
  readonly audio: DecodedAudio | undefined;
  readonly files: Dsp['files'];
  readonly #node: NetlistNode;
  readonly #channel: number;
  readonly #expansion: Expansion;
  readonly #surroundings: Surroundings;
  readonly #wiring: Wiring;
  readonly #counts = new Map<string, number>();

  constructor(node: NetlistNode, channel: number, expansion: Expansion, surroundings: Surroundings) {
    this.sampleRate = surroundings.sampleRate;
    this.voices = node.voices;
    this.audio = node.audio;
    this.files = node.audio?.data ?? {};
    this.#node = node;
    this.#channel = channel;
    this.#expansion = expansion;
    this.#surroundings = surroundings;
    this.#wiring = surroundings.wiring;
  }

  get time(): Value {
    return new Value(ir.raise(ir.op('frame', [], { wide: true }), ir.Tier.running)).div(this.sampleRate);
  }

  get voice(): Value {
    return new Value(voiceIndex(this.voices));
  }

  value(number: Operand): Value {
    return new Value(opOf(number));
  }

  sum(terms: readonly Operand[]): Value {
    return new Value(ir.sum(terms.map(opOf)));
  }

  rarely(condition: Value, value: () => Value): Value {
    if (ir.constantOf(condition.op) === 0) return condition;
    const result = value().single();
    if (ir.constantOf(result.op) !== undefined || ir.constantOf(condition.op))
      return condition.select(result, 0);
    return new Value(ir.op('rarely', [ir.maskOf(condition.op), result.op]));
  }

  connected(port: string): boolean {
    const isConnected = this.#wiring.sources(this.#node, port).length > 0;
    this.#expansion.connections.set(port, isConnected);
    return isConnected;
  }

  stereo(port: string): Stereo {
    const sources = this.#wiring.sources(this.#node, port);
    const left = new Value(this.#wiring.read(this.#node, port, 0));
    const isStereo = sources.some(({ cable, source }) => channelsAt(source, cable.fromPort) === 2);
    return [left, isStereo ? new Value(this.#wiring.read(this.#node, port, 1)) : left];
  }

  voicesAt(port: string): number {
    return this.#wiring
      .sources(this.#node, port)
      .reduce((most, { source }) => Math.max(most, source.voices), 1);
  }

  voiceAt(port: string, index: Operand): Value {
    return this.input(port, opOf(index));
  }

  /** What arrives at an input, or at a parameter together with its knob. */
  input(port: string, voice?: ir.Op): Value {
    const { id, type } = this.#node;
    const isKnob = Object.hasOwn(type.params, port);
    const channel = isKnob || type.channels !== 'input' ? undefined : this.#channel;
    const cables = this.#wiring.read(this.#node, port, channel, voice);
    return new Value(isKnob ? ir.add(this.#wiring.cell(id, port), cables) : cables);
  }

  timingAt(input: string): Timing | undefined {
    return readTiming(this.#node, input, this.#surroundings);
  }

  announce(output: string, timing: Timing): void {
    this.#expansion.timings.set(output, timing);
  }

  /** A gate that is open at a panic is closed from then until it next opens. */
  closedByPanic(gate: Value): Value {
    const [wasOpen, isCut] = [new StateValue(this.#state('open')), new StateValue(this.#state('cut'))];
    const panics = new Value(this.#wiring.cell(PANIC.owner, PANIC.name));
    return isCut.set(wasOpen.set(gate.isHigh()).and(isCut.or(panics.and(wasOpen)))).select(0, gate);
  }

  state(initial = 0): StateValue {
    return new StateValue(this.#state('state', 1, initial));
  }

  preciseState(): State {
    return new StateValue(this.#state('precise', 2), true);
  }

  previous(value: Value): Value {
    const last = this.state();
    last.set(value);
    return ir.constantOf(value.op) === 0 ? value : last;
  }

  rising(gate: Value): Value {
    const isOpen = gate.isHigh();
    return isOpen.gt(this.previous(isOpen));
  }

  falling(gate: Value): Value {
    const isOpen = gate.isHigh();
    return isOpen.lt(this.previous(isOpen));
  }

  hold(value: Operand, trigger: Value, initial = 0): Value {
    const held = this.state(initial);
    return held.set(trigger.select(value, held));
  }

  phasor(hertz: Operand, reset = this.value(0)): Phasor {
    return phasor(this.value(hertz), reset, {
      region: this.#state('phase', 2),
      carry: new StateValue(this.#state('carry', 1, 1)),
      tier: this.#sourceTier,
      sampleRate: this.sampleRate,
    });
  }

  noise(): Value {
    const { id, was = id } = this.#node;
    return new Value(
      whiteNoise(this.#key(was, 'noise', this.#count('noise')), this.voices, this.#sourceTier),
    );
  }

  lanes(): Lanes {
    if (this.voices > 1) throw new TypeError('Only a type that mixes its voices has lanes to spare.');
    // The lanes get a builder of their own. A channel number above 1 keeps the keys of its memory apart from
    // this builder's.
    const channel = this.#channel + 2 * (1 + this.#count('lanes'));
    return laneTools(
      new Builder({ ...this.#node, voices: LANES }, channel, this.#expansion, this.#surroundings),
    );
  }

  delayLine(maxSamples: number): DelayLine {
    return delayLine(
      this.#run('delay', delayCapacity(checkLength(maxSamples)) + STAGGER, 'line'),
      maxSamples,
    );
  }

  store(length: number): Store {
    return store(this.#run('store', checkLength(length)), Math.ceil(length));
  }

  table(contents: Float32Array | TableFill): Table {
    const isFixed = typeof contents !== 'function';
    const source = isFixed
      ? this.#surroundings.tables.ofSamples(contents)
      : this.#surroundings.tables.ofParams(this.#node, this.#count('table'), contents);
    this.#expansion.tables.push(source);
    return table(source.region, isFixed ? contents.length : undefined);
  }

  setting(read: (params: ParamValues) => number): Value {
    return this.table((params) => [read(params)]).at(0);
  }

  decide(ask: (params: ParamValues) => boolean): boolean {
    const answer = ask(this.#node.params);
    this.#expansion.decisions.push((params) => ask(params) === answer);
    return answer;
  }

  live(name: string): Value {
    const { id, was = id } = this.#node;
    return new Value(this.#wiring.cell(liveOwner(was), liveName(name, this.voices), 'signal', this.voices));
  }

  emit(name: string, when: Value, ...values: Operand[]): void {
    if (this.#channel > 0) return;
    const head = new StateValue(this.#state('event'));
    const records = this.#run('events', (1 + values.length) * QUANTUM);
    const record = [new Value(ir.op('fromInt', [ir.op('offset', [], { region: records })])), ...values];
    const log = store(records, record.length * QUANTUM);
    for (const [index, value] of record.entries()) log.write(head.add(index), value);
    head.set(head.add(when.select(record.length, 0)));
    this.#expansion.events.push({ name, records, head: head.region, length: record.length });
  }

  show(name: string, value: Operand): void {
    const reading = new StateValue(this.#state('reading'));
    reading.set(value);
    this.#expansion.readings.push({ name, region: reading.region });
  }

  trace(name: string, value: Value, length: number, when = this.value(1)): void {
    if (this.#channel > 0) return;
    // The slot under the head is written in every sample, and so is no part of the trace.
    const slots = checkLength(length) + 1;
    const head = new StateValue(this.#state(keyOf('trace', slots)));
    const records = this.#run('traced', slots);
    store(records, slots).write(head, value);
    const next = head.add(when.select(1, 0));
    head.set(next.lt(slots).select(next, 0));
    this.#expansion.traces.push({ name, records, head: head.region, length: slots - 1 });
  }

  play([left, right]: Stereo): void {
    this.#expansion.played.push([this.value(left), this.value(right)]);
  }

  /** In a source, phasors and noise make the sound itself. Elsewhere they modulate it. */
  get #sourceTier(): number {
    return this.#node.type.family === 'source' ? ir.Tier.audio : ir.Tier.running;
  }

  #count(name: string): number {
    const count = this.#counts.get(name) ?? 0;
    this.#counts.set(name, count + 1);
    return count;
  }

  #key(id: string, name: string, count: number): string {
    return keyOf(id, this.#node.type.type, this.#channel, name, count);
  }

  #region(name: string, kind: ir.Region['kind'], bytes: number, initial = 0): ir.Region {
    if (bytes > MAX_REGION_BYTES)
      throw new RangeError('It needs over 512 MB. Give it fewer voices or less time.');
    const [{ id, was }, count] = [this.#node, this.#count(name)];
    const copies = was === undefined ? undefined : this.#key(was, name, count);
    return { key: this.#key(id, name, count), kind, bytes, voices: this.voices, initial, copies };
  }

  /** Memory with `floats` for each lane. */
  #state(name: string, floats = 1, initial = 0): ir.Region {
    return this.#region(name, 'state', stateBytes(this.voices) * floats, initial);
  }

  /** Memory with `floats` in a row for each voice. */
  #run(name: string, floats: number, kind: 'line' | 'store' = 'store'): ir.Region {
    return this.#region(
      keyOf(name, floats),
      kind,
      (this.voices === 1 ? 4 : stateBytes(this.voices)) * floats,
    );
  }
}

function checkLength(length: number): number {
  if (!(length > 0)) throw new RangeError(`A length must be a plain number above 0, and not ${length}.`);
  return Math.ceil(length);
}
