import { isModular, keyOf, type Link } from '../dsp/netlist.ts';
import { Cable } from './cable.ts';
import type { Plan } from './plan.ts';
import { WebAudioUnit, type Workshop } from './web-audio-unit.ts';

/** The Web Audio nodes of a plan, and the cables that end at them. */
export class WebAudioGraph {
  readonly units = new Map<string, WebAudioUnit>();
  readonly cables = new Map<string, Cable>();
  readonly #workshop: Workshop;
  /** A modular output's voices, as AudioNodes that outlast the worklet's own. */
  readonly #hubs = new Map<string, AudioNode[]>();
  /** Replaced or deleted, but still fading out. */
  #retired: WebAudioUnit[] = [];

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  /** Builds what is new. Nothing hears it yet. */
  add(plan: Plan, reshaped: ReadonlySet<string>): void {
    for (const [id, unit] of this.units) {
      if (plan.units.has(id) && !reshaped.has(id)) continue;
      this.#retired.push(unit);
      this.units.delete(id);
    }
    for (const unit of plan.units.values()) {
      if (isModular(unit) || this.units.has(unit.id)) continue;
      this.units.set(unit.id, new WebAudioUnit(unit, plan.late.has(unit.id), this.#workshop));
    }
    const { context, keeper } = this.#workshop;
    for (const [key, voices] of hubsOf(plan)) {
      const hubs = this.#hubs.get(key) ?? [];
      while (hubs.length < voices) hubs.push(keeper.keep(context.createGain()));
      this.#hubs.set(key, hubs);
    }
  }

  readonly nodeAt = (id: string, port: string, voice: number): AudioNode | undefined => {
    const unit = this.units.get(id);
    return unit ? unit.outlet(port, voice) : this.#hubs.get(keyOf(id, port))?.[voice];
  };

  connect({ key, from, fromPort, to, toPort }: Link, { units }: Plan, amount: number | undefined): void {
    const [source, target, unit] = [units.get(from), units.get(to), this.units.get(to)];
    if (!source || !target || !unit || this.cables.has(key)) return;
    const sources = Array.from(
      { length: source.voices },
      (_, voice) => this.nodeAt(from, fromPort, voice) ?? [],
    ).flat();
    const targets = unit.voices.flatMap((_, voice) => unit.inlet(toPort, voice) ?? []);
    const { context, keeper } = this.#workshop;
    this.cables.set(
      key,
      new Cable({ sources, targets, mixes: target.type.mixes ?? false, amount }, context, keeper),
    );
  }

  /** Frees what has faded out. */
  prune(plan: Plan | undefined, faded: Iterable<string>): void {
    for (const key of faded) {
      this.cables.get(key)?.dispose();
      this.cables.delete(key);
    }
    for (const unit of this.#retired.splice(0)) unit.dispose();
    const needed = plan ? hubsOf(plan) : new Map<string, number>();
    for (const [key, hubs] of this.#hubs) {
      for (const hub of hubs.splice(needed.get(key) ?? 0)) this.#workshop.keeper.free(hub);
      if (hubs.length === 0) this.#hubs.delete(key);
    }
  }

  dispose(): void {
    this.#retired.push(...this.units.values());
    this.units.clear();
    this.prune(undefined, [...this.cables.keys()]);
  }
}

/** The voices of each modular output that has a cable to a Web Audio node. */
function hubsOf({ units, links }: Plan): Map<string, number> {
  const hubs = new Map<string, number>();
  for (const { from, fromPort, to } of links.values()) {
    const source = units.get(from);
    if (source && isModular(source) && !isModular(units.get(to)))
      hubs.set(keyOf(from, fromPort), source.voices);
  }
  return hubs;
}
