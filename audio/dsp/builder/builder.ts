import type { DecodedAudio } from '../../host.ts';
import type { DelayLine, Dsp, Phasor, State, Stereo, Store, Table } from '../dsp.ts';
import * as ir from '../ir.ts';
import { channelsAt, keyOf, type Unit } from '../netlist.ts';
import { type Operand, opOf, Value } from '../value.ts';
import type { Expansion } from './expansion.ts';
import { counter, delayCapacity, delayLine, StateValue, store, table } from './memory.ts';
import { whiteNoise } from './noise.ts';
import { phasor } from './phasor.ts';
import type { Fill, Tables } from './tables.ts';
import { voiceIndex, type Wiring } from './wiring.ts';

export interface Surroundings {
  readonly sampleRate: number;
  readonly wiring: Wiring;
  readonly tables: Tables;
}

export const liveOwner = (nodeId: string): string => keyOf(nodeId, 'live');
export const liveName = (name: string, voices: number): string => keyOf(name, voices);

const MAX_BLOCK_BYTES = 2 ** 29;
/** A cache line between voices, lest their delay lines all compete for the same few. */
const STAGGER = 16;

/** The `dsp` that a recipe gets, for one channel of one unit. */
export class Builder implements Dsp {
  readonly sampleRate: number;
  readonly voices: number;
  readonly audio: DecodedAudio | undefined;
  readonly #unit: Unit;
  readonly #channel: number;
  readonly #expansion: Expansion;
  readonly #wiring: Wiring;
  readonly #tables: Tables;
  readonly #counts = new Map<string, number>();

  constructor(
    unit: Unit,
    channel: number,
    expansion: Expansion,
    { sampleRate, wiring, tables }: Surroundings,
  ) {
    this.sampleRate = sampleRate;
    this.voices = unit.voices;
    this.audio = unit.audio;
    this.#unit = unit;
    this.#channel = channel;
    this.#expansion = expansion;
    this.#wiring = wiring;
    this.#tables = tables;
  }

  get time(): Value {
    return frame().div(this.sampleRate);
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
    if (ir.isSteady(result.op) || ir.constantOf(condition.op)) return condition.select(result, 0);
    return new Value(ir.op('rarely', [ir.maskOf(condition.op), result.op]));
  }

  connected(port: string): boolean {
    const isConnected = this.#wiring.sources(this.#unit, port).length > 0;
    this.#expansion.connections.set(port, isConnected);
    return isConnected;
  }

  stereo(port: string): Stereo {
    const sources = this.#wiring.sources(this.#unit, port);
    const left = new Value(this.#wiring.read(this.#unit, port, 0));
    const isStereo = sources.some(({ link, source }) => channelsAt(source, link.fromPort) === 2);
    return [left, isStereo ? new Value(this.#wiring.read(this.#unit, port, 1)) : left];
  }

  voicesAt(port: string): number {
    return this.#wiring
      .sources(this.#unit, port)
      .reduce((most, { source }) => Math.max(most, source.voices), 1);
  }

  voiceAt(port: string, index: Operand): Value {
    return this.input(port, opOf(index));
  }

  /** What arrives at an input, or at a parameter together with its knob. */
  input(port: string, voice?: ir.Op): Value {
    const { id, type } = this.#unit;
    const isKnob = Object.hasOwn(type.params, port);
    const channel = isKnob || type.channels !== 'input' ? undefined : this.#channel;
    const cables = this.#wiring.read(this.#unit, port, channel, voice);
    return new Value(isKnob ? ir.add(this.#wiring.cell(id, port), cables) : cables);
  }

  state(initial = 0): StateValue {
    return new StateValue(this.#block('state', 1, initial));
  }

  preciseState(): State {
    return new StateValue(this.#block('precise', 2), true);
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
    const cyclesPerSample = this.value(hertz)
      .precise()
      .mul(1 / this.sampleRate);
    return phasor(
      this.#block('phase', 2),
      new StateValue(this.#block('carry', 1, 1)),
      cyclesPerSample,
      reset,
    );
  }

  noise(): Value {
    return new Value(whiteNoise(this.#block('noise', 1)));
  }

  delayLine(maxSamples: number): DelayLine {
    const samples = this.#run('delay', delayCapacity(checkLength(maxSamples)) + STAGGER);
    return delayLine(samples, counter(this.#block('head', 1), ir.integer(1)), maxSamples);
  }

  store(length: number): Store {
    return store(this.#run('store', checkLength(length)), Math.ceil(length));
  }

  table(contents: Float32Array | Fill): Table {
    const isFixed = typeof contents !== 'function';
    const source = isFixed
      ? this.#tables.ofSamples(contents)
      : this.#tables.ofParams(this.#unit, this.#count('table'), contents);
    this.#expansion.tables.push(source);
    return table(source.block, isFixed ? contents.length : undefined);
  }

  setting(read: (params: Unit['params']) => number): Value {
    return this.table((params) => [read(params)]).at(0);
  }

  decide(ask: (params: Unit['params']) => boolean): boolean {
    const answer = ask(this.#unit.params);
    this.#expansion.decisions.push((params) => ask(params) === answer);
    return answer;
  }

  live(name: string): Value {
    return new Value(this.#wiring.cell(liveOwner(this.#unit.id), liveName(name, this.voices), this.voices));
  }

  emit(name: string, when: Value, ...values: Operand[]): void {
    if (this.#channel > 0) return;
    const record = [frame().mod(ir.QUANTUM), ...values];
    const head = new StateValue(this.#block('event', 1));
    const records = this.#run('events', record.length * ir.QUANTUM);
    const log = store(records, record.length * ir.QUANTUM);
    for (const [index, value] of record.entries()) log.write(head.add(index), value);
    head.set(head.add(when.select(record.length, 0)));
    this.#expansion.events.push({ name, records, head: head.block, length: record.length });
  }

  show(name: string, value: Operand): void {
    const reading = new StateValue(this.#block('reading', 1));
    reading.set(value);
    this.#expansion.readings.push({ name, block: reading.block });
  }

  trace(name: string, value: Value, length: number, when = this.value(1)): void {
    if (this.#channel > 0) return;
    // The slot under the head is written in every sample, and so is no part of the trace.
    const slots = checkLength(length) + 1;
    const head = new StateValue(this.#block(keyOf('trace', slots), 1));
    const records = this.#run('traced', slots);
    store(records, slots).write(head, value);
    const next = head.add(when.select(1, 0));
    head.set(next.lt(slots).select(next, 0));
    this.#expansion.traces.push({ name, records, head: head.block, length: slots - 1 });
  }

  play([left, right]: Stereo): void {
    this.#expansion.played.push([this.value(left), this.value(right)]);
  }

  #count(kind: string): number {
    const count = this.#counts.get(kind) ?? 0;
    this.#counts.set(kind, count + 1);
    return count;
  }

  /** Memory with `floats` for each lane. */
  #block(kind: string, floats: number, initial = 0, bytes = ir.stateBytes(this.voices) * floats): ir.Block {
    if (bytes > MAX_BLOCK_BYTES)
      throw new RangeError('It needs over 512 MB. Give it fewer voices or less time.');
    const key = keyOf(this.#unit.id, this.#unit.type.type, this.#channel, kind, this.#count(kind));
    const block = { key, bytes, voices: this.voices, initial };
    this.#expansion.memory.push(block);
    return block;
  }

  /** Memory with `floats` in a row for each voice. */
  #run(kind: string, floats: number): ir.Block {
    return this.#block(keyOf(kind, floats), floats, 0, ir.rowBytes(this.voices) * floats);
  }
}

const frame = (): Value => new Value(ir.op('frame', [], { wide: true, varies: true }));

function checkLength(length: number): number {
  if (!(length > 0)) throw new RangeError(`A length must be a plain number above 0, and not ${length}.`);
  return Math.ceil(length);
}
