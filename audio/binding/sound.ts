import { isPortParam, own, type ParamValues } from '../../graph/node-spec.ts';
import { AMOUNT } from '../dsp/builder/wiring.ts';
import type { CompileOptions } from '../dsp/compiler/compile.ts';
import { QUANTUM } from '../dsp/ir.ts';
import { isModular, keyOf, type Link, type Unit } from '../dsp/netlist.ts';
import type { Runtime } from '../dsp/runtime/runtime.ts';
import type { Plan, PlannedLink } from './plan.ts';
import { FADE_SECONDS, FADED_SECONDS, KNOB_SECONDS } from './timing.ts';
import type { WebAudioGraph } from './web-audio-graph.ts';

export interface SoundOptions {
  readonly context: BaseAudioContext;
  readonly runtime: Runtime;
  readonly graph: WebAudioGraph;
  readonly live: boolean;
  /** Gives the latest, which may be newer than a plan. */
  amountOf(link: Pick<PlannedLink, 'wires'>): number;
  /** The first program is about to be sent. */
  starting(): void;
}

/** The plan that plays, and the way from it to the next with no click. */
export class Sound {
  plan: Plan | undefined;
  /** By node: why its recipe failed. */
  errors: ReadonlyMap<string, string> = new Map();
  readonly #options: SoundOptions;
  /** The links that are fading out, or have. */
  #leaving = new Set<string>();
  #isDisposed = false;

  constructor(options: SoundOptions) {
    this.#options = options;
  }

  /**
   * Cables that go, or that come from a node which cannot carry on as it is, fade out while the next
   * program compiles. That takes over in silence, and then the new cables fade in. One call at a time.
   */
  async play(next: Plan, probed: CompileOptions['probed']): Promise<void> {
    const { runtime, graph, context } = this.#options;
    const before = this.plan;
    const reshaped = this.#reshaped(next);
    const wait = before ? this.#fadeOut(before, next, reshaped) : 0;
    for (const unit of next.units.values()) if (isModular(unit)) this.#setKnobs(unit, unit.params);
    for (const link of next.links.values()) {
      if (!before) this.#setAmount(link, 0);
      else if (!before.links.has(link.key)) this.#expect(link, next);
    }

    const build = await runtime.build(next, probed);
    if (this.#isDisposed) return;
    graph.add(next, reshaped);
    if (before) await runtime.swap(build, graph.nodeAt, Math.max(QUANTUM, wait * context.sampleRate));
    else runtime.start(build, graph.nodeAt, this.#options.starting);
    if (this.#isDisposed) return;

    graph.prune(next, this.#leaving);
    for (const key of before?.links.keys() ?? []) if (!next.links.has(key)) runtime.cells.forget(key);
    for (const id of before?.units.keys() ?? []) if (!next.units.has(id)) runtime.cells.forget(id);
    this.#leaving = new Set();
    this.plan = next;
    this.errors = build.program.errors;
    for (const [id, unit] of graph.units) unit.update(next.units.get(id)?.params ?? {}, next.late.has(id));
    this.#fadeIn(next, before === undefined);
  }

  /** Returns false if that takes a new plan. */
  setParams(nodeId: string, params: ParamValues): boolean {
    const { runtime, graph } = this.#options;
    const unit = this.plan?.units.get(nodeId);
    if (!unit) return true;
    if (isModular(unit)) this.#setKnobs(unit, params);
    else graph.units.get(nodeId)?.update(params);
    return this.#canTake(unit, params) && runtime.refreshTables(nodeId, params);
  }

  followAmount(wireKey: string): void {
    for (const link of this.plan?.linksOf.get(wireKey) ?? []) {
      if (!this.#leaving.has(link.key)) this.#setAmount(link, KNOB_SECONDS);
    }
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#options.runtime.dispose();
    this.#options.graph.dispose();
  }

  /** Whether a playing unit can follow these parameters as it is. */
  #canTake(unit: Unit, params: ParamValues): boolean {
    const { runtime, graph } = this.#options;
    const follows = (name: string): boolean =>
      isModular(unit)
        ? isPortParam(unit.type.params[name])
          ? !this.errors.has(unit.id)
          : !runtime.basisOf(unit.id)?.reads.has(name)
        : (graph.units.get(unit.id)?.follows(name) ?? false);
    return Object.keys(unit.type.params).every((name) => unit.params[name] === params[name] || follows(name));
  }

  #reshaped(next: Plan): Set<string> {
    const reshaped = new Set<string>();
    const cabled = new Set([...next.links.values()].map(({ to, toPort }) => keyOf(to, toPort)));
    for (const unit of this.plan?.units.values() ?? []) {
      const now = next.units.get(unit.id);
      const connections = [...(this.#options.runtime.basisOf(unit.id)?.connections ?? [])];
      const isAlike =
        now?.type === unit.type &&
        now.voices === unit.voices &&
        now.audio === unit.audio &&
        connections.every(([port, had]) => cabled.has(keyOf(unit.id, port)) === had) &&
        (now.channels === unit.channels || !isModular(unit));
      if (now && !(isAlike && this.#canTake(unit, now.params))) reshaped.add(unit.id);
    }
    return reshaped;
  }

  /** Returns the seconds that it takes. */
  #fadeOut(before: Plan, next: Plan, reshaped: ReadonlySet<string>): number {
    const { runtime, graph } = this.#options;
    let wait = 0;
    for (const link of before.links.values()) {
      const { key, from, to } = link;
      const isRebuilt =
        reshaped.has(to) && !(isModular(before.units.get(to)) && isModular(next.units.get(to)));
      if (next.links.has(key) && !reshaped.has(from) && !isRebuilt) continue;
      this.#leaving.add(key);
      if (fadeOf(link, before) === 0) continue;
      this.#setAmount(link, FADE_SECONDS, 0);
      wait = Math.max(wait, graph.cables.has(key) ? FADED_SECONDS : FADE_SECONDS);
    }
    runtime.channel.post({ type: 'mark' });
    return wait;
  }

  /** A new cable within the worklet need not wait for this thread to hear that its program plays. */
  #expect(link: PlannedLink, plan: Plan): void {
    const { runtime, context, amountOf } = this.#options;
    const seconds = fadeOf(link, plan);
    if (seconds === 0) this.#setAmount(link, 0);
    else if (isModular(plan.units.get(link.from)) && isModular(plan.units.get(link.to))) {
      runtime.cells.rise(link.key, AMOUNT, amountOf(link), Math.round(seconds * context.sampleRate));
    }
  }

  #fadeIn(plan: Plan, isFirst: boolean): void {
    const { graph, live, amountOf } = this.#options;
    const joined = new Set<string>();
    for (const link of plan.links.values()) {
      const seconds = isFirst ? 0 : fadeOf(link, plan);
      if (!isModular(plan.units.get(link.to))) {
        // A render needs no gain for an amount of 1, unless the context would merge it with a like connection.
        const ends = keyOf(link.from, link.to, link.toPort);
        const isDirect = !live && amountOf(link) === 1 && !joined.has(ends);
        joined.add(ends);
        graph.connect(link, plan, isDirect ? undefined : seconds > 0 ? 0 : amountOf(link));
      }
      this.#setAmount(link, seconds);
    }
  }

  #setAmount(link: PlannedLink, seconds: number, amount = this.#options.amountOf(link)): void {
    const { runtime, graph, context } = this.#options;
    graph.cables.get(link.key)?.setAmount(amount, seconds);
    runtime.cells.set(link.key, AMOUNT, amount, { glide: Math.round(seconds * context.sampleRate) });
  }

  #setKnobs({ id, type }: Unit, params: ParamValues): void {
    const { runtime, context } = this.#options;
    for (const name in type.params) {
      const param = type.params[name];
      if (!isPortParam(param)) continue;
      // The steps in between are not what was asked for.
      const glide = param.step === undefined ? Math.round(KNOB_SECONDS * context.sampleRate) : 0;
      runtime.cells.set(id, name, Number(params[name]), { glide });
    }
  }
}

/** A pitch that faded would slide, and a gate would open late. */
function fadeOf({ from, fromPort, to, toPort }: Link, { units }: Plan): number {
  const sent = units.get(from)?.type.outputs[fromPort];
  const taken = own(units.get(to)?.type.inputs ?? {}, toPort);
  return sent === 'pitch' || taken === 'pitch' || taken === 'gate' ? 0 : FADE_SECONDS;
}
