import type { NodeSpec, Params, Ports, ValuesOf } from '../graph/node-spec.ts';
import { checkDefinition } from './definition/check-definition.ts';
import type { Dsp } from './dsp/dsp.ts';
import type {
  Controller,
  ControllerSetup,
  NodeType,
  RecipeInputs,
  RecipeOutputs,
  WebAudioSetup,
  WebAudioVoice,
} from './node-type.ts';
import type { Panel } from './panel.ts';

export type { NodeType };

type None = Record<never, never>;
type Names<T> = keyof T & string;

/** A type gives its sound by `webAudio` or by `modular`. With neither, it is only a face. */
export interface NodeDefinition<In extends Ports, Out extends Ports, P extends Params>
  extends Pick<
    NodeSpec,
    | 'type'
    | 'family'
    | 'help'
    | 'keywords'
    | 'mixes'
    | 'midi'
    | 'role'
    | 'bus'
    | 'songRole'
    | 'implicit'
    | 'countNotes'
  > {
  /** Left out, it is made from `type`. */
  readonly title?: string;
  readonly inputs?: In;
  readonly outputs?: Out;
  readonly params?: P;
  /**
   * How many channels its audio outputs have. A recipe's default is `input`: it runs once for each
   * channel that comes in. With 1 or 2 it runs once. A Web Audio node's default is 2.
   */
  readonly channels?: NodeType['channels'];
  /** Whether it has `channels: 2` at these plain parameters, for a type that is otherwise mono. */
  widens?(params: ValuesOf<P>): boolean;
  /** The input that it delays, so that a loop needs no delayed cable. A recipe gets it one sample late. */
  readonly delays?: NoInfer<Names<In>>;
  /** By how many frames its sound comes late, as it looks ahead. Paths beside it are delayed to match. */
  latency?(setting: { readonly params: ValuesOf<P>; readonly sampleRate: number }): number;
  /** For a Web Audio type: the seconds of silence that it needs to settle. A patch waits that long to start. */
  readonly warmUp?: number;
  /** For a Web Audio type: loads what plays it where there is no browser. */
  standIn?: NodeType['standIn'];
  /** What it is to the host of an export. A type that has a controller and does not say cannot be exported. */
  readonly hosted?: NodeType['hosted'];
  voices?(params: ValuesOf<P>, widestInput: number): number;
  /** For a type whose ports follow from its parameters: the type of one node. `before` is what it was until now. */
  derive?(written: Readonly<Record<string, string>>, before: NodeType | undefined): NodeType;
  readonly progress?: NodeType['progress'];
  readonly panel?: Panel<NoInfer<ValuesOf<P>>>;
  /** Builds one voice from the context's own nodes. */
  webAudio?(
    setup: WebAudioSetup<ValuesOf<P>>,
  ): NoInfer<WebAudioVoice<ValuesOf<P>, Names<In> | Names<P>, Names<Out>>>;
  /** Describes one sample of work. */
  modular?(
    inputs: RecipeInputs<In, P>,
    dsp: Dsp<ValuesOf<P>, Names<In> | Names<P>>,
  ): NoInfer<RecipeOutputs<Names<Out>>>;
  controller?(setup: ControllerSetup<ValuesOf<P>>): NoInfer<Controller<ValuesOf<P>>>;
}

/**
 * Makes a node type.
 * @throws {TypeError} naming the field, if the definition is wrong.
 */
export function defineNode<
  const In extends Ports = None,
  const Out extends Ports = None,
  const P extends Params = None,
>(definition: NodeDefinition<In, Out, P>): NodeType {
  // The names and values that were inferred for the author are, to the engine, any names and values.
  const given = definition as unknown as NodeType;
  checkDefinition(given);
  const { type, title, inputs, outputs, params, channels, webAudio, modular } = given;
  return {
    ...given,
    title: title ?? type.charAt(0).toUpperCase() + type.slice(1).replaceAll('-', ' '),
    engine: modular ? 'modular' : webAudio ? 'web-audio' : 'none',
    inputs: inputs ?? {},
    outputs: outputs ?? {},
    params: params ?? {},
    channels: channels ?? (webAudio ? 2 : 'input'),
  };
}
