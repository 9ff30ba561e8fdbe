import type { ParamValues } from '../../graph/node-spec.ts';
import type { DecodedAudio } from '../host.ts';
import type { Operand, Value } from './value.ts';

export type Stereo = readonly [left: Value, right: Value];

/** As a value, it is what was set in the sample before. */
export interface State extends Value {
  /** Keeps `next` for the next sample, and returns it. */
  set(next: Operand): Value;
}

/** Numbers to look up, shared by all voices. An index beyond an end gives that end. */
export interface Table {
  readonly length: Value;
  at(index: Operand): Value;
  /** Between entries too. `cubic` is the default. */
  read(position: Operand, interpolation?: 'linear' | 'cubic'): Value;
}

/** Each voice's recent samples. Reads and writes happen in the order of the calls. */
export interface DelayLine {
  /** Call it once. */
  write(sample: Operand): void;
  /** What was written so many samples ago: 1 or more before this sample's `write`, 0 or more after it. */
  read(samples: Operand, interpolation?: 'none' | 'linear' | 'cubic'): Value;
}

/** Memory that each voice reads and writes anywhere, in the order of the calls. Indexes are clamped. */
export interface Store {
  at(index: Operand): Value;
  write(index: Operand, value: Operand): void;
}

export interface Phasor {
  /** From 0 up to 1. It is 0 in the first sample, and in that of a reset. */
  readonly phase: Value;
  /** The same in double precision. */
  readonly precisePhase: Value;
  /** 1 in the first sample of each cycle, the very first and a reset included. */
  readonly wrapped: Value;
}

/** What a clock says of its pulses, so that a node need not wait to measure them. */
export interface Timing {
  /** The samples from the latest pulse to the next, swing included. It is 0 while the clock is stopped. */
  readonly step: Value;
  /** The mean samples between pulses, also while the clock is stopped. */
  readonly period: Value;
  /** The number of the latest pulse, from 1, or 0 if that is not known. */
  readonly count: Value;
  /** 1 if the pulses are a song's. Their count then jumps at a seek, and what counts them should go along. */
  readonly isSong: Value;
}

/** Four copies of some work in a mono node, each in a lane of one register, for the price of one. */
export interface Lanes extends Pick<Dsp, 'sampleRate' | 'value' | 'state' | 'phasor' | 'delayLine'> {
  /** A value with one of these in each lane. */
  of(values: readonly [Operand, Operand, Operand, Operand]): Value;
  /** Each lane changes places with its neighbour, or with the one two away. */
  swap(value: Value, distance: 1 | 2): Value;
  /** The sum of the lanes, which is an ordinary value again. */
  total(value: Value): Value;
}

/** What a modular node's recipe works with, beside the methods of its values. */
export interface Dsp<Values = ParamValues, PortName extends string = string> {
  readonly sampleRate: number;
  /** Seconds since the sound started, in double precision. */
  readonly time: Value;
  /** How many voices the node runs, and which this is, from 0. */
  readonly voices: number;
  readonly voice: Value;
  /** The node's audio file, once it is decoded. */
  readonly audio: DecodedAudio | undefined;
  /** The bytes of the node's other files, by parameter, once they are loaded. */
  readonly files: Readonly<Partial<Record<string, Uint8Array>>>;

  value(number: Operand): Value;
  sum(terms: readonly Operand[]): Value;
  /** `value()` where `condition` holds, else 0. The work is skipped while it holds for no voice. */
  rarely(condition: Value, value: () => Value): Value;

  /** Whether a cable arrives at an input or a parameter. */
  connected(port: PortName): boolean;
  /** Both channels of an input, for a type with `channels: 2`. Mono gives the same value twice. */
  stereo(port: PortName): Stereo;
  /** How many voices arrive at a port, and any one of them. The index wraps. */
  voicesAt(port: PortName): number;
  voiceAt(port: PortName, index: Operand): Value;

  /** What the clock at an input says of its pulses, if one cable comes from a clock that does. */
  timingAt(input: string): Timing | undefined;
  /** Says when the pulses of an output come, to the nodes that it is cabled to. */
  announce(output: string, timing: Timing): void;

  /** A recompile keeps states by the order in which they are made, so make those that all modes share first. */
  state(initial?: number): State;
  /** A state in double precision, for positions and long counts. It starts at 0. */
  preciseState(): State;
  previous(value: Value): Value;
  /** 1 in the sample in which a gate opens or closes. A gate that is open from the start rises then. */
  rising(gate: Value): Value;
  falling(gate: Value): Value;
  /** `value` as it was when `trigger` was last true. */
  hold(value: Operand, trigger: Value, initial?: number): Value;
  /** Counts cycles with no drift, backwards too. It starts again while `reset` is true. */
  phasor(hertz: Operand, reset?: Value): Phasor;
  /** White, from -1 to 1. It differs for each call, node id, voice and channel, and is the same in each render. */
  noise(): Value;

  /** For a type that mixes its voices. */
  lanes(): Lanes;

  delayLine(maxSamples: number): DelayLine;
  store(length: number): Store;
  /** Give samples that never change, or a function, which runs again with no recompile when a parameter that it reads changes. */
  table(contents: Float32Array | ((params: Values) => ArrayLike<number>)): Table;
  /** One number from the parameters, kept up to date in the same way. */
  setting(read: (params: Values) => number): Value;
  /** Asks about the knobs, so as to build a dear part only when it is needed. The recipe runs again when the answer changes. */
  decide(ask: (params: Values) => boolean): boolean;

  /** What the type's controller last set under this name, for this voice. It starts at 0. */
  live(name: string): Value;
  /** Hands numbers to the controller's `event` in each sample in which `when` is true. */
  emit(name: string, when: Value, ...values: Operand[]): void;
  /** A reading in the node's display: a number for each voice, then the same for the right channel. */
  show(name: string, value: Operand): void;
  /** The first voice's last `length` samples, in the node's display. With `when`, only those where it is true. */
  trace(name: string, value: Value, length: number, when?: Value): void;
  /** Adds to what the patch plays. */
  play(sound: Stereo): void;
}
