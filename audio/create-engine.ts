import { asError } from '../common/errors.ts';
import { followCircuit } from '../graph/follow-circuit.ts';
import type { PortRef } from '../graph/node.ts';
import type { ParamValue } from '../graph/node-spec.ts';
import { AudioFiles, embeddedFileParams } from './binding/audio-files.ts';
import { Controllers } from './binding/controllers.ts';
import { LazyReaders } from './binding/lazy-readers.ts';
import { LiveCircuit } from './binding/live-circuit.ts';
import { makeNetlist } from './binding/netlist/make-netlist.ts';
import { NetlistPlayer } from './binding/netlist-player.ts';
import type { NodeServices } from './binding/services.ts';
import { RESET, SILENCED, Statuses } from './binding/statuses.ts';
import { WebAudioGraph } from './binding/web-audio/graph.ts';
import { NodeKeeper } from './binding/web-audio/node-keeper.ts';
import { Worklet } from './binding/web-audio/worklet.ts';
import { isModular } from './dsp/netlist.ts';
import type { MachineNews } from './dsp/runtime/channel.ts';
import { Runtime } from './dsp/runtime/runtime.ts';
import type { Engine, EngineOptions, ProbeReading, Reader } from './engine.ts';
import type { Status } from './node-type.ts';
import type { Display, Message } from './panel.ts';

/** A filter that is unstable fails again at once, and should not keep the engine busy. */
const REBUILD_MS = 250;

export const createEngine = (options: EngineOptions): Engine => new PatchEngine(options);

class PatchEngine implements Engine {
  readonly context: BaseAudioContext;
  readonly output: AudioNode;
  failure: Error | undefined;
  load = 0;
  dropouts = 0;
  readonly #options: EngineOptions;
  readonly #listeners = new Set<() => void>();
  readonly #keeper = new NodeKeeper();
  readonly #circuit = new LiveCircuit();
  readonly #statuses = new Statuses(() => this.#notify());
  readonly #runtime: Runtime;
  readonly #graph: WebAudioGraph;
  readonly #controllers: Controllers;
  readonly #files: AudioFiles;
  readonly #player: NetlistPlayer;
  readonly #readers: LazyReaders;
  readonly #unfollow: () => void;
  #updating: Promise<void> | undefined;
  /** Why the worklet has stopped for good. */
  #breakdown: Error | undefined;
  /** The Web Audio nodes that gave NaN, and are to be built again with those around them. */
  readonly #faulty = new Set<string>();
  #rebuilding: ReturnType<typeof setTimeout> | undefined;
  #isStale = false;
  #isNotifying = false;
  #isDisposed = false;

  constructor(options: EngineOptions) {
    const { context, patch, host, live = true } = options;
    const keeper = this.#keeper;
    const { amountOf } = this.#circuit;
    const report: NodeServices['report'] = (id, status) => this.#statuses.set('node', id, status);
    const surroundings = { context, services: host, keeper, report };
    const output = keeper.keep(context.createGain());
    const runtime = new Runtime(context.sampleRate, live, (news) => this.#hear(news));
    const graph = new WebAudioGraph(surroundings);
    const controllers = new Controllers(surroundings, runtime.cells, context.sampleRate);
    const player = new NetlistPlayer({
      context,
      runtime,
      worklet: new Worklet({ context, host, runtime, keeper, output, live }),
      graph,
      live,
      amountOf,
      starting: () => controllers.release(),
    });
    const recompile = (): void => this.#update();

    this.context = context;
    this.output = output;
    this.#options = options;
    this.#runtime = runtime;
    this.#graph = graph;
    this.#controllers = controllers;
    this.#player = player;
    this.#readers = new LazyReaders({
      surroundings,
      runtime,
      graph,
      player,
      controllers,
      amountOf,
      recompile,
    });
    this.#files = new AudioFiles({
      load: async (file) =>
        host.loadAudio?.(file, context) ?? Promise.reject(new Error('Files cannot be loaded here.')),
      findFile: host.findFile,
      report: (id, status) => this.#statuses.set('file', id, status),
      // A render waits for its files before it compiles.
      loaded: () => void (live && recompile()),
    });
    this.#unfollow = followCircuit(patch, {
      rewire: (circuit) => {
        this.#circuit.rewire(circuit);
        this.#clearFaults();
        controllers.follow(this.#circuit.nodes);
        this.#update();
      },
      setParam: (id, name, value) => this.#setParam(id, name, value),
      setAmount: (key, amount) => {
        this.#circuit.setAmount(key, amount);
        // The playing netlist's cables may have other keys than those of a netlist on its way, which catches up itself.
        if (!this.#updating) player.followAmount(key);
        this.#clearFaults();
      },
    });
  }

  get statuses(): ReadonlyMap<string, Status> {
    return this.#statuses.all;
  }

  get audioNodeCount(): number {
    return this.#keeper.count;
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async settled(): Promise<void> {
    do {
      await this.#updating;
      await this.#files.settled();
    } while (this.#updating);
    if (this.failure) throw this.failure;
  }

  send(nodeId: string, message: Message, time?: number): void {
    this.#controllers.send(nodeId, message, time);
    this.#graph.nodes.get(nodeId)?.receive(message);
  }

  broadcast(message: Message, time?: number): void {
    this.#controllers.broadcast(message, time);
    for (const built of this.#graph.nodes.values()) built.receive(message);
  }

  feed(source: AudioNode, nodeId: string, port?: string): () => void {
    const undo = this.#circuit.feed(source, this.#options.patch, nodeId, port);
    this.#update();
    return () => {
      undo();
      this.#update();
    };
  }

  watch(nodeId: string): Reader<Display> {
    return this.#readers.open((readers) => readers.watch(nodeId));
  }

  probe(nodeId: string, port: string): Reader<ProbeReading> {
    return this.#readers.open((readers) => readers.probe(nodeId, port));
  }

  gauge(outputs: readonly PortRef[]): ReturnType<Engine['gauge']> {
    return this.#readers.open((readers) => readers.gauge(outputs));
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#listeners.clear();
    clearTimeout(this.#rebuilding);
    this.#unfollow();
    this.#files.follow(new Map());
    this.#controllers.follow(new Map());
    this.#readers.dispose();
    this.#player.dispose();
    this.#keeper.free(this.output);
  }

  #setParam(id: string, name: string, value: ParamValue): void {
    const node = this.#circuit.setParam(id, name, value);
    if (!node) return;
    this.#controllers.update(node);
    this.#clearFaults();
    const isOtherType = node.type !== this.#player.netlist?.nodes.get(id)?.type;
    if (
      embeddedFileParams(node.type).includes(name) ||
      (!isOtherType && !this.#player.setParams(id, node.params))
    )
      this.#update();
  }

  /** Plays the circuit as it stands once the edits in hand are over, and again if there are more meanwhile. */
  #update(): void {
    this.#isStale = true;
    this.#updating ??= Promise.resolve().then(async () => {
      while (this.#isStale && !this.#isDisposed) {
        this.#isStale = false;
        this.failure = await this.#play().then(() => undefined, asError);
        this.#notify();
      }
      this.#updating = undefined;
    });
  }

  async #play(): Promise<void> {
    if (this.#breakdown) throw this.#breakdown;
    const circuit = this.#circuit;
    this.#files.follow(circuit.nodes);
    if (this.#options.live === false) await this.#files.settled();
    circuit.forgetOldCables();
    const netlist = makeNetlist(circuit, this.context.sampleRate, this.#files.audioOf);
    let broken = new Set(this.#faulty);
    this.#faulty.clear();
    if (broken.size > 0) broken = (await import('./binding/web-audio/tainted.ts')).taintedBy(netlist, broken);
    await this.#player.play(netlist, this.#readers.probed, broken);
    if (this.#isDisposed) return;

    const { errors } = this.#player;
    this.#statuses.clear('recipe', (id) => !errors.has(id));
    for (const [id, text] of errors) this.#statuses.set('recipe', id, { kind: 'error', text });
    this.#statuses.clear('node', (id) => !circuit.nodes.has(id) || Boolean(circuit.nodes.get(id)?.bypassed));
    // The marks of nodes that were only built again stay, as their cause may have.
    if (broken.size === 0) this.#clearFaults();
    else this.#runtime.channel.post({ type: 'clear-faults' });
    for (const { id, type, params } of circuit.nodes.values()) {
      if (type === netlist.nodes.get(id)?.type && !this.#player.setParams(id, params)) this.#isStale = true;
    }
  }

  /** Any edit may have mended a node that was reset. If it has not, the worklet says so again. */
  #clearFaults(): void {
    if (this.#statuses.clear('guard')) this.#runtime.channel.post({ type: 'clear-faults' });
  }

  /** The worklet has reset a modular node already. An AudioNode cannot be reset, and is built again. */
  #recover(nodeId: string): void {
    const { netlist } = this.#player;
    const node = netlist?.nodes.get(nodeId);
    if (!netlist || !this.#circuit.nodes.has(nodeId)) return;
    const isWebAudio = node !== undefined && !isModular(node);
    const isBeyondHelp = isWebAudio && this.#options.live === false;
    this.#statuses.set('guard', nodeId, isBeyondHelp ? SILENCED : RESET);
    if (!isWebAudio || isBeyondHelp) return;
    this.#faulty.add(nodeId);
    this.#rebuilding ??= setTimeout(() => {
      this.#rebuilding = undefined;
      this.#update();
    }, REBUILD_MS);
  }

  #hear(news: MachineNews): void {
    if (news.type === 'failure') {
      this.#breakdown = new Error(`The sound engine has stopped: ${news.text}`);
      this.#update();
    } else if (news.type === 'fault') {
      this.#recover(news.node);
    } else if (news.type === 'event') {
      const { name, voice, values, frame } = news;
      const { sampleRate, currentTime, baseLatency = 0, outputLatency = 0 } = this.context as AudioContext;
      const time = frame / sampleRate;
      const delay = Math.max(0, time - currentTime + baseLatency + outputLatency);
      this.#controllers.call(news.node, (controller) =>
        controller.event?.({ name, voice, values, time, delay }),
      );
    } else {
      this.load = news.load;
      this.dropouts = news.dropouts;
      this.#notify();
    }
  }

  /** Once for a run of changes, and never from inside the edit that caused them. */
  #notify(): void {
    if (this.#isNotifying) return;
    this.#isNotifying = true;
    queueMicrotask(() => {
      this.#isNotifying = false;
      for (const listener of [...this.#listeners]) listener();
    });
  }
}
