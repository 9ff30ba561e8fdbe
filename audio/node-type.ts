import type { NodeSpec, Params, ParamValues, Ports, ValueOf } from '../graph/node-spec.ts';
import type { Patch } from '../graph/patch.ts';
import type { Dsp, Stereo } from './dsp/dsp.ts';
import type { Operand, Value } from './dsp/value.ts';
import type { Engine } from './engine.ts';
import type { DecodedAudio, Services } from './host.ts';
import type { Display, Message, Panel } from './panel.ts';

/** What a playing node has to say for itself. */
export interface Status {
  readonly kind: 'loading' | 'warning' | 'error';
  readonly text: string;
}

interface Setup<Values> {
  readonly id: string;
  readonly params: Values;
  readonly services: Services;
  /** Shows a status on the node, or with no argument clears it. */
  report(status?: Status): void;
}

export interface WebAudioSetup<Values = ParamValues> extends Setup<Values> {
  readonly context: BaseAudioContext;
  /** The node's audio file, once it is decoded. */
  readonly audio: DecodedAudio | undefined;
  /** Aborts when the node is deleted or built again. */
  readonly signal: AbortSignal;
  /** Hands an AudioNode to the binding, which starts it if it is a source and frees it in the end. */
  keep<Node extends AudioNode>(node: Node): Node;
  /** Sets an AudioParam with no click. */
  glide(param: AudioParam, value: number): void;
  /** By how many seconds the input that the type `delays` is late already, because it closes a loop. */
  lateness(): number;
}

/** One voice of a Web Audio node. */
export interface WebAudioVoice<
  Values = ParamValues,
  In extends string = string,
  Out extends string = string,
> {
  /** A parameter that has a function in `params` takes its cables here. */
  readonly inputs?: { readonly [Name in In]?: AudioNode | AudioParam };
  readonly outputs?: { readonly [Name in Out]: AudioNode };
  /** Each is set at once and at every change. A change to any other parameter builds the node again. */
  readonly params?: { readonly [Name in keyof Values]?: AudioParam | ((value: Values[Name]) => void) };
  display?(): Partial<Omit<Display, 'sampleRate'>>;
  receive?(message: Message): void;
}

export interface LiveOptions {
  /** Left out, all voices. */
  readonly voice?: number;
  /** Moves there smoothly, like a knob. */
  readonly glide?: boolean;
  /** The least seconds that the value stands before the next. It always stands for one sample. */
  readonly hold?: number;
}

export interface ControllerSetup<Values = ParamValues> extends Setup<Values> {
  readonly voices: number;
  /** Sets what the recipe reads with `dsp.live(name)`, at the time of the message in hand. No value is skipped. */
  set(name: string, value: number, options?: LiveOptions): void;
}

/** What a recipe gave to `dsp.emit`. */
export interface NodeEvent {
  readonly name: string;
  readonly voice: number;
  readonly values: readonly number[];
  /** On the context's clock. */
  readonly time: number;
  /** Seconds from now until that moment is heard. */
  readonly delay: number;
}

/** The part of a modular node that runs on the main thread. It is made again when the voice count changes. */
export interface Controller<Values = ParamValues> {
  receive?(message: Message): void;
  event?(event: NodeEvent): void;
  update?(params: Values): void;
  /** Readings to show beside those of the recipe. */
  display?(): Display['values'];
  dispose?(): void;
}

/** Inputs and parameters with a port are values. The rest are plain, and a change to one that is read recompiles. */
export type RecipeInputs<In extends Ports, P extends Params> = { readonly [Name in keyof In]: Value } & {
  readonly [Name in keyof P]: P[Name] extends { readonly default: number }
    ? P[Name] extends { readonly fixed: true }
      ? number
      : Value
    : ValueOf<P[Name]>;
};

export type RecipeOutputs<Out extends string = string> = { readonly [Name in Out]: Operand | Stereo };

/** What plays a Web Audio type where there is no browser. */
export interface StandIn {
  /** A recipe. Beside the type's own inputs it gets `lateness`: the frames by which the input that the type `delays` is late already. */
  modular(inputs: never, dsp: Dsp): RecipeOutputs;
  /** What the node has to say then, if it cannot do all that it does in a browser. */
  warning?(params: ParamValues): string | undefined;
}

/** How far a song has got, in seconds. */
export interface Progress {
  /** Infinite for a song with no end. */
  readonly length: number;
  readonly position: number;
  readonly hasEnded: boolean;
  seek(seconds: number): void;
  /** Call it as the sound starts, and with nothing as it stops. */
  follow(engine: Engine | undefined): void;
}

/** What a knob gives at either end of its travel, and whether it goes between them by equal ratios. */
export interface KnobRange {
  readonly min: number;
  readonly max: number;
  readonly isExponential: boolean;
}

/** What a node is to the program that hosts an exported patch, where no controller runs. */
export type Hosting =
  /** Its `value` is a parameter of the export. */
  | { readonly role: 'parameter'; range(params: ParamValues): KnobRange }
  /** It gives the host's audio. */
  | { readonly role: 'input' }
  /** It gets the live values of `keyboardController`. */
  | { readonly role: 'notes' }
  /** Its live `value` follows the MIDI controller that its `controller` names. */
  | { readonly role: 'controller' }
  /** Its live `program` follows the first `count` MIDI programs, from 1. */
  | { readonly role: 'program'; readonly count: number }
  /** It gets the host's tempo and position as a song's live values, in this recipe if its own reads none. */
  | { readonly role: 'time'; recipe?(own: StandIn): Promise<StandIn> }
  /** Its controller only serves the app, and the recipe plays without it. */
  | { readonly role: 'none' };

export interface NodeType extends NodeSpec {
  /** How many channels its audio outputs have. With `input`, as many as its widest input. */
  readonly channels: 1 | 2 | 'input';
  widens?(params: ParamValues): boolean;
  latency?(setting: { readonly params: ParamValues; readonly sampleRate: number }): number;
  standIn?(): Promise<StandIn>;
  readonly warmUp?: number;
  readonly hosted?: Hosting;
  readonly panel?: Panel;
  webAudio?(setup: WebAudioSetup): WebAudioVoice;
  modular?(inputs: Readonly<Record<string, unknown>>, dsp: Dsp): RecipeOutputs;
  controller?(setup: ControllerSetup): Controller;
  /** For the type that keeps a song's time. It comes with the type, so a page that plays no song loads none of it. */
  progress?(patch: Patch): Progress;
}
