import { isModular, keyOf, type Netlist, type NetlistCable } from '../../dsp/netlist.ts';
import type { Crossfade } from '../netlist/crossfade.ts';
import type { WebAudioServices } from '../services.ts';
import type { WebAudioCable } from './cable.ts';
import type { WebAudioVoices } from './voices.ts';

/** The Web Audio nodes of a netlist, and the cables that end at them. */
export class WebAudioGraph {
  readonly nodes = new Map<string, WebAudioVoices>();
  readonly cables = new Map<string, WebAudioCable>();
  readonly #surroundings: WebAudioServices;
  /** A modular output's voices, as AudioNodes that outlast the worklet's own. */
  readonly #hubs = new Map<string, AudioNode[]>();
  /** Replaced or deleted, but still fading out. */
  #retired: WebAudioVoices[] = [];
  #parts: typeof import('./parts.ts') | undefined;

  constructor(surroundings: WebAudioServices) {
    this.#surroundings = surroundings;
  }

  /** Fetches the code that `add` and `connect` need for this netlist. */
  async load({ nodes }: Netlist): Promise<void> {
    if (![...nodes.values()].every(isModular)) this.#parts ??= await import('./parts.ts');
  }

  /** Hands the AudioNodes and cables of reshaped nodes to their old forms, which play on with them. */
  setAside({ ids, keys, netlist }: Crossfade): void {
    for (const [id, old] of ids) {
      rename(this.nodes, id, old);
      for (const port in netlist.nodes.get(old)?.type.outputs)
        rename(this.#hubs, keyOf(id, port), keyOf(old, port));
    }
    for (const [key, old] of keys) rename(this.cables, key, old);
  }

  /** Builds what is new. Nothing hears it yet. Its sources start at `startTime`, or now if that has passed. */
  add(netlist: Netlist, reshaped: ReadonlySet<string> | undefined, startTime: number): void {
    for (const [id, node] of this.nodes) {
      if (netlist.nodes.has(id) && !reshaped?.has(id)) continue;
      this.#retired.push(node);
      this.nodes.delete(id);
    }
    for (const node of netlist.nodes.values()) {
      if (isModular(node) || this.nodes.has(node.id) || !this.#parts) continue;
      const voices = new this.#parts.WebAudioVoices(node, netlist.late.has(node.id), this.#surroundings);
      voices.start(startTime);
      this.nodes.set(node.id, voices);
    }
    const { context, keeper } = this.#surroundings;
    for (const [key, voices] of hubsOf(netlist)) {
      const hubs = this.#hubs.get(key) ?? [];
      while (hubs.length < voices) hubs.push(keeper.keep(context.createGain()));
      this.#hubs.set(key, hubs);
    }
  }

  readonly nodeAt = (id: string, port: string, voice: number): AudioNode | undefined => {
    const node = this.nodes.get(id);
    return node ? node.outlet(port, voice) : this.#hubs.get(keyOf(id, port))?.[voice];
  };

  connect(
    { key, from, fromPort, to, toPort }: NetlistCable,
    { nodes }: Netlist,
    amount: number | undefined,
  ): void {
    const [source, target, node] = [nodes.get(from), nodes.get(to), this.nodes.get(to)];
    if (!source || !target || !node || !this.#parts || this.cables.has(key)) return;
    const sources = Array.from(
      { length: source.voices },
      (_, voice) => this.nodeAt(from, fromPort, voice) ?? [],
    ).flat();
    const targets = node.voices.flatMap((_, voice) => node.inlet(toPort, voice) ?? []);
    const { context, keeper } = this.#surroundings;
    this.cables.set(
      key,
      new this.#parts.WebAudioCable(
        { sources, targets, mixes: target.type.mixes ?? false, amount },
        context,
        keeper,
      ),
    );
  }

  /** Frees what has faded out. */
  prune(netlist: Netlist | undefined, faded: Iterable<string>): void {
    for (const key of faded) {
      this.cables.get(key)?.dispose();
      this.cables.delete(key);
    }
    for (const node of this.#retired.splice(0)) node.dispose();
    const needed = netlist ? hubsOf(netlist) : new Map<string, number>();
    for (const [key, hubs] of this.#hubs) {
      for (const hub of hubs.splice(needed.get(key) ?? 0)) this.#surroundings.keeper.free(hub);
      if (hubs.length === 0) this.#hubs.delete(key);
    }
  }

  dispose(): void {
    this.#retired.push(...this.nodes.values());
    this.nodes.clear();
    this.prune(undefined, [...this.cables.keys()]);
  }
}

function rename<Value>(map: Map<string, Value>, from: string, to: string): void {
  const value = map.get(from);
  if (value !== undefined) map.set(to, value).delete(from);
}

/** The voices of each modular output that has a cable to a Web Audio node. */
function hubsOf({ nodes, cables }: Netlist): Map<string, number> {
  const hubs = new Map<string, number>();
  for (const { from, fromPort, to } of cables.values()) {
    const source = nodes.get(from);
    if (source && isModular(source) && !isModular(nodes.get(to)))
      hubs.set(keyOf(from, fromPort), source.voices);
  }
  return hubs;
}
