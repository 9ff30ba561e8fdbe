import { approach, withinFloat } from '../timing.ts';
import type { NodeKeeper } from './node-keeper.ts';

type Inlet = AudioNode | AudioParam;

export interface CableOptions {
  /** One for each voice. */
  readonly sources: readonly AudioNode[];
  readonly targets: readonly Inlet[];
  readonly mixes: boolean;
  /** Left out, it has no GainNode: its amount is 1 for good. */
  readonly amount: number | undefined;
}

/** A cable into a Web Audio node. */
export class WebAudioCable {
  readonly #context: BaseAudioContext;
  readonly #keeper: NodeKeeper;
  readonly #gains: GainNode[] = [];
  readonly #connections: [AudioNode, Inlet][] = [];
  #amount: number | undefined;

  constructor(
    { sources, targets, mixes, amount }: CableOptions,
    context: BaseAudioContext,
    keeper: NodeKeeper,
  ) {
    this.#context = context;
    this.#keeper = keeper;
    this.#amount = amount;
    const bundles = mixes ? [sources] : sources.slice(0, targets.length).map((source) => [source]);
    const scaled = bundles.map((bundle) => (amount === undefined ? bundle : [this.#scale(bundle, amount)]));
    targets.forEach((target, voice) => {
      for (const source of scaled[voice % scaled.length] ?? []) this.#join(source, target);
    });
  }

  setAmount(amount: number, seconds: number, time = this.#context.currentTime): void {
    if (amount === this.#amount) return;
    this.#amount = amount;
    for (const { gain } of this.#gains) approach(gain, amount, seconds, time);
  }

  dispose(): void {
    for (const [source, target] of this.#connections.splice(0)) source.disconnect(target as AudioNode);
    for (const gain of this.#gains.splice(0)) this.#keeper.free(gain);
  }

  #scale(sources: readonly AudioNode[], amount: number): GainNode {
    const gain = this.#keeper.keep(this.#context.createGain());
    gain.gain.value = withinFloat(amount);
    for (const source of sources) this.#join(source, gain);
    this.#gains.push(gain);
    return gain;
  }

  #join(source: AudioNode, target: Inlet): void {
    source.connect(target as AudioNode);
    this.#connections.push([source, target]);
  }
}
