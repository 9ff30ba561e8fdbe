import type { OutputRef } from '../dsp/compiler/clusters.ts';
import { keyOf, type NetlistCable } from '../dsp/netlist.ts';
import { readDisplay } from '../dsp/runtime/display.ts';
import type { Runtime } from '../dsp/runtime/runtime.ts';
import { PROBE_FRAMES } from '../dsp/worklet/protocol.ts';
import type { GaugeReading, ProbeReading, Reader } from '../engine.ts';
import type { Display } from '../panel.ts';
import type { Controllers } from './controllers.ts';
import type { NetlistPlayer } from './netlist-player.ts';
import type { WebAudioServices } from './services.ts';
import type { WebAudioGraph } from './web-audio/graph.ts';

export interface ReadersOptions {
  readonly surroundings: WebAudioServices;
  readonly runtime: Runtime;
  readonly graph: WebAudioGraph;
  readonly player: NetlistPlayer;
  readonly controllers: Controllers;
  amountOf(route: Pick<NetlistCable, 'parts'>): number;
  /** Asks for a program that has all of `probed`. */
  recompile(): void;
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

/** Displays, probes and gauges. */
export class Readers {
  readonly #options: ReadersOptions;
  /** The outputs that have to be worked out, whether or not anything hears them. */
  readonly #probed = new Map<object, OutputRef>();
  readonly #releases = new Set<() => void>();

  constructor(options: ReadersOptions) {
    this.#options = options;
  }

  get probed(): OutputRef[] {
    return [...this.#probed.values()];
  }

  watch(nodeId: string): Reader<Display> {
    const { surroundings, runtime, graph, player, controllers } = this.#options;
    const { sampleRate } = surroundings.context;
    const fromWorklet = polling(async () => {
      const { playing, channel } = runtime;
      const expansion = playing?.expansions.get(nodeId);
      return expansion && playing && readDisplay(expansion, playing.layout, channel);
    });
    const read = (): Display | undefined => {
      if (!player.netlist?.nodes.has(nodeId)) return undefined;
      const built = graph.nodes.get(nodeId);
      if (built)
        return { sampleRate, values: {}, traces: {}, ...built.attempt(() => built.voices[0]?.display?.()) };
      const shown = fromWorklet();
      const own = controllers.call(nodeId, (controller) => controller.display?.());
      return shown && { sampleRate, values: { ...shown.values, ...own }, traces: shown.traces };
    };
    return { read, release() {} };
  }

  probe(nodeId: string, port: string): Reader<ProbeReading> {
    const { surroundings, runtime, graph, player } = this.#options;
    const listener = new Listener(surroundings);
    let source: OutputRef = { node: nodeId, port };
    const fromWorklet = polling(async () => {
      this.#keepAwake(listener, source);
      const { playing, channel } = runtime;
      const region = playing?.probed.get(keyOf(source.node, source.port));
      const buffer = region && playing?.layout.wordOf(region.key);
      if (!region || buffer === undefined) return undefined;
      return (await channel.ask({ type: 'probe', buffer, voices: region.voices }))[0];
    });

    const read = (): ProbeReading | undefined => {
      if (!this.#releases.has(release)) return undefined;
      const { amount, ...found } = this.#sourceOf({ node: nodeId, port });
      source = found;
      if (!player.netlist?.nodes.has(source.node)) return undefined;
      const built = graph.nodes.get(source.node);
      const heard = built ? listener.hear(built.outlet(source.port, 0)) : fromWorklet();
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

  gauge(outputs: readonly OutputRef[]): Reader<readonly (GaugeReading | undefined)[]> {
    const { surroundings, runtime, graph, player } = this.#options;
    const taps = outputs.map((output) => ({ output, listener: new Listener(surroundings) }));
    const fromWorklet = polling(async () => {
      const { playing, channel } = runtime;
      const signals = new Int32Array(2 * taps.length);
      taps.forEach(({ output, listener }, index) => {
        const { node, port } = this.#sourceOf(output);
        if (graph.nodes.has(node) || !player.netlist?.nodes.has(node)) return;
        this.#keepAwake(listener, { node, port });
        const region = playing?.probed.get(keyOf(node, port));
        const buffer = region && playing?.layout.wordOf(region.key);
        if (region && buffer !== undefined) signals.set([buffer, region.voices], 2 * index);
      });
      return signals.some(Boolean) ? (await channel.ask({ type: 'gauge', signals }))[0] : undefined;
    });

    const read = (): (GaugeReading | undefined)[] | undefined => {
      if (!this.#releases.has(release)) return undefined;
      const measured = fromWorklet();
      return taps.map(({ output, listener }, index) => {
        const { node, port, amount } = this.#sourceOf(output);
        const samples = listener.hear(graph.nodes.get(node)?.outlet(port, 0));
        const value = (samples ? samples.at(-1) : measured?.[2 * index]) ?? Number.NaN;
        const peak =
          samples?.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0) ??
          measured?.[2 * index + 1] ??
          0;
        return Number.isNaN(value) ? undefined : { value: value * amount, peak: peak * Math.abs(amount) };
      });
    };
    const release = (): void => {
      this.#releases.delete(release);
      for (const { listener } of taps) {
        this.#probed.delete(listener);
        listener.hear(undefined);
      }
    };
    this.#releases.add(release);
    return { read, release };
  }

  dispose(): void {
    for (const release of this.#releases) release();
  }

  /** A node that only passes a signal on is not played, so its source is read in its place. */
  #sourceOf({ node, port }: OutputRef): OutputRef & { readonly amount: number } {
    const shortcut = this.#options.player.netlist?.shortcuts.get(node);
    if (!shortcut) return { node, port, amount: 1 };
    return { node: shortcut.from, port: shortcut.fromPort, amount: this.#options.amountOf(shortcut) };
  }

  #keepAwake(probe: object, output: OutputRef): void {
    const asked = this.#probed.get(probe);
    if (asked?.node === output.node && asked.port === output.port) return;
    this.#probed.set(probe, output);
    this.#options.recompile();
  }
}

/** An analyser that follows an output from one AudioNode to the next, as its node is built again. */
class Listener {
  readonly #surroundings: WebAudioServices;
  #tap: { readonly source: AudioNode; readonly analyser: AnalyserNode } | undefined;

  constructor(surroundings: WebAudioServices) {
    this.#surroundings = surroundings;
  }

  hear(source: AudioNode | undefined): Float32Array | undefined {
    if (source !== this.#tap?.source) this.#moveTo(source);
    if (!this.#tap) return undefined;
    const samples = new Float32Array(PROBE_FRAMES);
    this.#tap.analyser.getFloatTimeDomainData(samples);
    return samples;
  }

  #moveTo(source: AudioNode | undefined): void {
    const { context, keeper } = this.#surroundings;
    if (this.#tap) {
      // A node that has been freed has no connections left, and would throw.
      if (keeper.holds(this.#tap.source)) this.#tap.source.disconnect(this.#tap.analyser);
      keeper.free(this.#tap.analyser);
    }
    this.#tap = source && { source, analyser: keeper.keep(context.createAnalyser()) };
    this.#tap?.source.connect(this.#tap.analyser);
  }
}
