import { keyOf } from '../dsp/netlist.ts';
import type { Runtime } from '../dsp/runtime/runtime.ts';
import { PROBE_FRAMES } from '../dsp/worklet/protocol.ts';
import type { ProbeReading, Reader } from '../engine.ts';
import type { Display } from '../panel.ts';
import type { Controllers } from './controllers.ts';
import type { Sound } from './sound.ts';
import type { WebAudioGraph } from './web-audio-graph.ts';
import type { Workshop } from './web-audio-unit.ts';

export interface ReadersOptions {
  readonly workshop: Workshop;
  readonly runtime: Runtime;
  readonly graph: WebAudioGraph;
  readonly sound: Sound;
  readonly controllers: Controllers;
  amountOf(route: { readonly wires: readonly string[] }): number;
  /** Asks for a program that has all of `probed`. */
  recompile(): void;
}

interface Output {
  readonly node: string;
  readonly port: string;
}

/** Gives the last answer, and asks for the next unless it is still waiting for one. So what is not read costs nothing. */
function polling<T>(ask: () => Promise<T | undefined>): () => T | undefined {
  let latest: T | undefined;
  let isWaiting = false;
  return () => {
    if (!isWaiting) {
      isWaiting = true;
      ask().then((answer) => {
        latest = answer;
        isWaiting = false;
      });
    }
    return latest;
  };
}

/** Displays and probes. */
export class Readers {
  readonly #options: ReadersOptions;
  /** Outputs that nothing else needs worked out. */
  readonly #probed = new Map<object, Output>();
  readonly #releases = new Set<() => void>();

  constructor(options: ReadersOptions) {
    this.#options = options;
  }

  get probed(): Output[] {
    return [...this.#probed.values()];
  }

  watch(nodeId: string): Reader<Display> {
    const { workshop, runtime, graph, sound, controllers } = this.#options;
    const { sampleRate } = workshop.context;
    const fromWorklet = polling(() => runtime.readDisplay(nodeId));
    const read = (): Display | undefined => {
      if (!sound.plan?.units.has(nodeId)) return undefined;
      const unit = graph.units.get(nodeId);
      if (unit)
        return { sampleRate, values: {}, traces: {}, ...unit.attempt(() => unit.voices[0]?.display?.()) };
      const shown = fromWorklet();
      const own = controllers.call(nodeId, (controller) => controller.display?.());
      return shown && { sampleRate, values: { ...shown.values, ...own }, traces: shown.traces };
    };
    return { read, release() {} };
  }

  probe(nodeId: string, port: string): Reader<ProbeReading> {
    const { workshop, runtime, graph, sound, amountOf } = this.#options;
    const listener = new Listener(workshop);
    let source: Output = { node: nodeId, port };
    const fromWorklet = polling(async () => {
      const address = runtime.tapOf(source.node, source.port);
      if (address !== undefined) return (await runtime.channel.ask({ type: 'probe', address }))[0];
      this.#keepAlive(listener, source);
      return undefined;
    });

    const read = (): ProbeReading | undefined => {
      if (!this.#releases.has(release)) return undefined;
      const shortcut = sound.plan?.shortcuts.get(nodeId);
      source = shortcut ? { node: shortcut.from, port: shortcut.fromPort } : { node: nodeId, port };
      if (!sound.plan?.units.has(source.node)) return undefined;
      const unit = graph.units.get(source.node);
      const heard = unit ? listener.hear(unit.outlet(source.port, 0)) : fromWorklet();
      const amount = shortcut ? amountOf(shortcut) : 1;
      const samples = amount === 1 ? heard : heard?.map((sample) => sample * amount);
      return samples && { samples, value: samples.at(-1) ?? 0 };
    };
    const release = (): void => {
      this.#releases.delete(release);
      this.#probed.delete(listener);
      listener.hear(undefined);
    };
    this.#releases.add(release);
    return { read, release };
  }

  dispose(): void {
    for (const release of this.#releases) release();
  }

  #keepAlive(probe: object, output: Output): void {
    const asked = this.#probed.get(probe);
    if (asked && keyOf(asked.node, asked.port) === keyOf(output.node, output.port)) return;
    this.#probed.set(probe, output);
    this.#options.recompile();
  }
}

/** An analyser that follows an output from one AudioNode to the next, as its node is built again. */
class Listener {
  readonly #workshop: Workshop;
  #link: { readonly source: AudioNode; readonly analyser: AnalyserNode } | undefined;

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  hear(source: AudioNode | undefined): Float32Array | undefined {
    if (source !== this.#link?.source) this.#moveTo(source);
    if (!this.#link) return undefined;
    const samples = new Float32Array(PROBE_FRAMES);
    this.#link.analyser.getFloatTimeDomainData(samples);
    return samples;
  }

  #moveTo(source: AudioNode | undefined): void {
    const { context, keeper } = this.#workshop;
    if (this.#link) {
      // A node that has been freed has no connections left, and would throw.
      if (keeper.holds(this.#link.source)) this.#link.source.disconnect(this.#link.analyser);
      keeper.free(this.#link.analyser);
    }
    this.#link = source && { source, analyser: keeper.keep(context.createAnalyser()) };
    this.#link?.source.connect(this.#link.analyser);
  }
}
