import { isPortParam, type ParamValues } from '../../graph/node-spec.ts';
import { AMOUNT } from '../dsp/builder/wiring.ts';
import type { OutputRef } from '../dsp/compiler/clusters.ts';
import { QUANTUM } from '../dsp/memory-map.ts';
import { isModular, keyOf, type Netlist, type NetlistCable, type NetlistNode } from '../dsp/netlist.ts';
import type { Runtime } from '../dsp/runtime/runtime.ts';
import { setKnobs } from './knobs.ts';
import { canFade } from './netlist/can-fade.ts';
import type { Crossfade } from './netlist/crossfade.ts';
import { latencyOf } from './netlist/latency.ts';
import { CROSSFADE_LEAD_SECONDS, FADE_SECONDS, FADED_SECONDS, KNOB_SECONDS } from './timing.ts';
import type { WebAudioGraph } from './web-audio/graph.ts';
import { warmUpFrames } from './web-audio/warm-up.ts';
import type { Worklet } from './web-audio/worklet.ts';

export interface NetlistPlayerOptions {
  readonly context: BaseAudioContext;
  readonly runtime: Runtime;
  readonly worklet: Worklet;
  readonly graph: WebAudioGraph;
  readonly live: boolean;
  /** Gives the latest, which may be newer than a netlist. */
  amountOf(cable: Pick<NetlistCable, 'parts'>): number;
  /** The first program is about to be sent. */
  starting(): void;
}

/** Plays a netlist, and goes from it to the next with no click. */
export class NetlistPlayer {
  netlist: Netlist | undefined;
  readonly #options: NetlistPlayerOptions;
  /** The cables that are fading out, or have. */
  #leaving = new Set<string>();
  /** Cables that end at a Web Audio node start no fade before this time. */
  #fadeTime = 0;
  #isDisposed = false;

  constructor(options: NetlistPlayerOptions) {
    this.#options = options;
  }

  /** By node: why its recipe failed. */
  get errors(): ReadonlyMap<string, string> {
    return this.#options.runtime.playing?.errors ?? new Map();
  }

  /**
   * A node that cannot carry on as it is first gets its new form beside the old, and the one then fades
   * into the other. So do the `broken` Web Audio nodes, which are built again. One call at a time.
   */
  async play(next: Netlist, probed: readonly OutputRef[], broken: ReadonlySet<string>): Promise<void> {
    const reshaped = this.#reshaped(next, broken);
    if (this.netlist && reshaped.size > 0) {
      const { planCrossfade } = await import('./netlist/crossfade.ts');
      if (this.#isDisposed) return;
      const crossfade = planCrossfade(this.netlist, next, reshaped);
      await this.#change(crossfade.netlist, probed, { ...crossfade, reshaped });
      if (this.#isDisposed) return;
      const { currentTime, state } = this.#options.context;
      this.#fadeTime = currentTime + (state === 'running' ? CROSSFADE_LEAD_SECONDS : 0);
      for (const key of crossfade.muted) this.#setAmount(next.cables.get(key) as NetlistCable, FADE_SECONDS);
    }
    await this.#change(next, probed);
  }

  /** Returns false if that takes a new netlist. */
  setParams(nodeId: string, params: ParamValues): boolean {
    const { runtime, graph, context } = this.#options;
    const node = this.netlist?.nodes.get(nodeId);
    if (!node) return true;
    if (isModular(node)) setKnobs(runtime.cells, node, params, context.sampleRate);
    else graph.nodes.get(nodeId)?.update(params);
    const keepsLatency =
      latencyOf(node, context.sampleRate) === latencyOf({ ...node, params }, context.sampleRate);
    return keepsLatency && this.#canTake(node, params) && runtime.refreshTables(nodeId, params);
  }

  /** Follows the amount of one of the circuit's cables. */
  followAmount(part: string): void {
    for (const cable of this.netlist?.cables.values() ?? [])
      if (cable.parts.includes(part) && !this.#leaving.has(cable.key)) this.#setAmount(cable, KNOB_SECONDS);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#options.worklet.dispose();
    this.#options.graph.dispose();
  }

  /** Cables that go fade out while the next program compiles. That takes over, and then the new cables fade in. */
  async #change(
    next: Netlist,
    probed: readonly OutputRef[],
    crossfade?: Crossfade & { reshaped: ReadonlySet<string> },
  ): Promise<void> {
    const { runtime, worklet, graph, context } = this.#options;
    const before = this.netlist;
    const wait = before ? this.#fadeOut(before, next, crossfade) : 0;
    for (const node of next.nodes.values()) {
      const isKnown = before?.nodes.get(node.id)?.params === node.params && !crossfade;
      if (isModular(node) && !isKnown) setKnobs(runtime.cells, node, node.params, context.sampleRate);
    }
    // What goes into either form of a node, or comes from the old one, is there in full from the start.
    const isInstant = ({ from, to }: NetlistCable): boolean =>
      !before ||
      crossfade?.ids.has(to) === true ||
      [from, to].some((id) => next.nodes.get(id)?.was !== undefined);
    const secondsFor = (cable: NetlistCable): number =>
      isInstant(cable) || !canFade(cable, next) ? 0 : FADE_SECONDS;
    for (const cable of next.cables.values()) {
      if (crossfade?.muted.has(cable.key)) runtime.cells.setWithProgram(cable.key, AMOUNT, 0, 0);
      else if (!before?.cables.has(cable.key)) this.#expect(cable, next, secondsFor(cable));
    }

    const [program] = await Promise.all([runtime.prepare(next, probed), worklet.load(), graph.load(next)]);
    if (this.#isDisposed) return;
    if (crossfade) graph.setAside(crossfade);
    const warmUp = before ? 0 : warmUpFrames(next.nodes.values(), context.sampleRate);
    graph.add(next, crossfade?.reshaped, warmUp && context.currentTime + warmUp / context.sampleRate);
    if (before) await worklet.swap(program, graph.nodeAt, Math.max(QUANTUM, wait * context.sampleRate));
    else worklet.start(program, graph.nodeAt, warmUp, this.#options.starting);
    if (this.#isDisposed) return;

    graph.prune(next, this.#leaving);
    for (const key of before?.cables.keys() ?? []) if (!next.cables.has(key)) runtime.cells.forget(key);
    for (const id of before?.nodes.keys() ?? []) if (!next.nodes.has(id)) runtime.cells.forget(id);
    this.#leaving = new Set();
    this.netlist = next;
    for (const [id, voices] of graph.nodes)
      voices.update(next.nodes.get(id)?.params ?? {}, next.late.has(id));
    this.#fadeIn(next, secondsFor, crossfade?.muted);
  }

  /** Whether a playing node can follow these parameters as it is. */
  #canTake(node: NetlistNode, params: ParamValues): boolean {
    if (params === node.params) return true;
    const { runtime, graph } = this.#options;
    const follows = (name: string): boolean => {
      if (!isModular(node)) return graph.nodes.get(node.id)?.follows(name) ?? false;
      if (isPortParam(node.type.params[name])) return !this.errors.has(node.id);
      return !runtime.playing?.expansions.get(node.id)?.reads.has(name);
    };
    return Object.keys(node.type.params).every((name) => node.params[name] === params[name] || follows(name));
  }

  #reshaped(next: Netlist, broken: ReadonlySet<string>): Set<string> {
    const reshaped = new Set<string>();
    const cabled = new Set([...next.cables.values()].map(({ to, toPort }) => keyOf(to, toPort)));
    for (const node of this.netlist?.nodes.values() ?? []) {
      const now = next.nodes.get(node.id);
      const { connections = [], decisions = [] } =
        this.#options.runtime.playing?.expansions.get(node.id) ?? {};
      const isAlike =
        now?.type === node.type &&
        now.voices === node.voices &&
        now.audio === node.audio &&
        [...connections].every(([port, had]) => cabled.has(keyOf(node.id, port)) === had) &&
        decisions.every((holds) => holds(now.params)) &&
        (now.channels === node.channels || !isModular(node));
      if (now && (broken.has(node.id) || !(isAlike && this.#canTake(node, now.params))))
        reshaped.add(node.id);
    }
    return reshaped;
  }

  /** Returns the seconds that it takes. */
  #fadeOut(
    before: Netlist,
    next: Netlist,
    crossfade: (Crossfade & { reshaped: ReadonlySet<string> }) | undefined,
  ): number {
    const { runtime, graph, context } = this.#options;
    const lead = Math.max(0, this.#fadeTime - context.currentTime);
    let wait = 0;
    for (const cable of before.cables.values()) {
      const { key, from, to } = cable;
      if (crossfade?.keys.has(key)) continue;
      // A connection between AudioNodes ends with either of them.
      const isCut = graph.cables.has(key) && (crossfade?.reshaped.has(from) || crossfade?.reshaped.has(to));
      if (next.cables.has(key) && !isCut) continue;
      this.#leaving.add(key);
      if (!canFade(cable, before) || before.nodes.get(to)?.was !== undefined) continue;
      this.#setAmount(cable, FADE_SECONDS, 0);
      wait = Math.max(wait, graph.cables.has(key) ? lead + FADED_SECONDS : FADE_SECONDS);
    }
    runtime.channel.post({ type: 'mark' });
    return wait;
  }

  /** A new cable within the worklet need not wait for this thread to hear that its program plays. */
  #expect(cable: NetlistCable, { nodes }: Netlist, seconds: number): void {
    const { runtime, context, amountOf } = this.#options;
    if (seconds === 0) this.#setAmount(cable, 0);
    else if (isModular(nodes.get(cable.from)) && isModular(nodes.get(cable.to)))
      runtime.cells.setWithProgram(
        cable.key,
        AMOUNT,
        amountOf(cable),
        Math.round(seconds * context.sampleRate),
      );
  }

  #fadeIn(
    netlist: Netlist,
    secondsFor: (cable: NetlistCable) => number,
    muted: ReadonlySet<string> | undefined,
  ): void {
    const { graph, live, amountOf } = this.#options;
    const joined = new Set<string>();
    for (const cable of netlist.cables.values()) {
      const [seconds, amount] = [secondsFor(cable), muted?.has(cable.key) ? 0 : amountOf(cable)];
      if (!isModular(netlist.nodes.get(cable.to))) {
        // A render needs no gain for an amount of 1, unless the context would merge it with a like connection.
        const ends = keyOf(cable.from, cable.to, cable.toPort);
        const isDirect = !live && amount === 1 && !joined.has(ends);
        joined.add(ends);
        graph.connect(cable, netlist, isDirect ? undefined : seconds > 0 ? 0 : amount);
      }
      this.#setAmount(cable, seconds, amount);
    }
  }

  #setAmount(cable: NetlistCable, seconds: number, amount = this.#options.amountOf(cable)): void {
    const { runtime, graph, context } = this.#options;
    graph.cables.get(cable.key)?.setAmount(amount, seconds, Math.max(this.#fadeTime, context.currentTime));
    runtime.cells.set(cable.key, AMOUNT, amount, { glide: Math.round(seconds * context.sampleRate) });
  }
}
