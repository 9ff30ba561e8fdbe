import { buildCircuit } from '../../graph/circuit.ts';
import type { Patch } from '../../graph/patch.ts';
import { AudioFiles } from '../binding/audio-files.ts';
import { Controllers } from '../binding/controllers.ts';
import { setKnobs } from '../binding/knobs.ts';
import { LiveCircuit } from '../binding/live-circuit.ts';
import { makeNetlist } from '../binding/netlist/make-netlist.ts';
import { RESET, Statuses } from '../binding/statuses.ts';
import { AMOUNT } from '../dsp/builder/wiring.ts';
import { Templates } from '../dsp/compiler/cluster.ts';
import { isModular, type Netlist } from '../dsp/netlist.ts';
import type { MachineNews } from '../dsp/runtime/channel.ts';
import { type ReadyProgram, Runtime } from '../dsp/runtime/runtime.ts';
import type { Services } from '../host.ts';
import type { NodeType, Status } from '../node-type.ts';
import { withStandIns } from './stand-ins.ts';

/** A song is rendered once for its tails, and then whole or once for each stem. All of those share their kernels. */
const templatesByPatch = new WeakMap<Patch<NodeType>, Templates>();

/** A patch as one program for a machine, with no audio context. It follows no edits. */
export class OfflineEngine {
  readonly runtime: Runtime;
  readonly controllers: Controllers;
  readonly statuses = new Statuses(() => {});
  /** Why the machine has stopped for good. */
  failure: Error | undefined;
  readonly #circuit = new LiveCircuit();
  readonly #services: Services;
  readonly #sampleRate: number;

  constructor(patch: Patch<NodeType>, sampleRate: number, services: Services) {
    this.#services = services;
    this.#sampleRate = sampleRate;
    const templates = templatesByPatch.get(patch) ?? new Templates();
    templatesByPatch.set(patch, templates);
    this.runtime = new Runtime(sampleRate, false, (news) => this.#hear(news), templates);
    const report = (id: string, status?: Status): void => this.statuses.set('node', id, status);
    this.controllers = new Controllers({ services, report }, this.runtime.cells, sampleRate);
    this.#circuit.rewire(buildCircuit(patch));
    this.controllers.follow(this.#circuit.nodes);
  }

  /** Loads the patch's files and stand-ins. */
  async netlist(): Promise<Netlist> {
    const files = new AudioFiles({
      load: async (file) =>
        this.#services.loadAudio?.(file) ?? Promise.reject(new Error('Files cannot be loaded here.')),
      findFile: this.#services.findFile,
      report: (id, status) => this.statuses.set('file', id, status),
      loaded() {},
    });
    files.follow(this.#circuit.nodes);
    await files.settled();
    const netlist = makeNetlist(this.#circuit, this.#sampleRate, files.audioOf);
    return withStandIns(netlist, (id, status) => this.statuses.set('node', id, status));
  }

  /** Leaves all that the machine needs, and all messages so far, in the runtime's channel. */
  async compile(netlist: Netlist): Promise<ReadyProgram> {
    const { runtime } = this;
    for (const node of netlist.nodes.values())
      if (isModular(node)) setKnobs(runtime.cells, node, node.params, this.#sampleRate);
    for (const cable of netlist.cables.values())
      runtime.cells.set(cable.key, AMOUNT, this.#circuit.amountOf(cable));
    const program = await runtime.prepare(netlist);
    for (const [id, text] of program.errors) this.statuses.set('recipe', id, { kind: 'error', text });
    const { command, adopt } = runtime.swapTo(program, []);
    runtime.channel.post(command);
    adopt();
    this.controllers.release();
    return program;
  }

  dispose(): void {
    this.runtime.channel.close();
    this.controllers.follow(new Map());
  }

  #hear(news: MachineNews): void {
    if (news.type === 'failure') this.failure = new Error(`The sound engine has stopped: ${news.text}`);
    else if (news.type === 'fault' && this.#circuit.nodes.has(news.node))
      this.statuses.set('guard', news.node, RESET);
    else if (news.type === 'event') {
      const { node, name, voice, values, frame } = news;
      this.controllers.call(node, (controller) =>
        controller.event?.({ name, voice, values, time: frame / this.#sampleRate, delay: 0 }),
      );
    }
  }
}
