import type { ParamValues } from '../../../graph/node-spec.ts';
import type { NodeKeeper } from '../../binding/node-keeper.ts';
import type { AudioHost } from '../../host.ts';
import type { Expansion } from '../builder/expansion.ts';
import { Tables } from '../builder/tables.ts';
import { type CompileOptions, compile } from '../compiler/compile.ts';
import { keyOf, type Netlist } from '../netlist.ts';
import type { Install } from '../worklet/protocol.ts';
import { Cells } from './cells.ts';
import { Channel, type News } from './channel.ts';
import { readDisplay, type Shown } from './display.ts';
import { type Build, installLetter } from './install.ts';
import { linkKernels } from './kernels.ts';
import { Layout } from './layout.ts';
import { type NodeAt, planStages, StageNodes } from './stage-nodes.ts';
import { TableLoader } from './table-loader.ts';

export interface RuntimeOptions {
  readonly context: BaseAudioContext;
  readonly host: AudioHost;
  readonly keeper: NodeKeeper;
  readonly output: AudioNode;
  readonly live: boolean;
  hear(news: News): void;
}

/** A build that is ready to send. `adopt` makes it the running one. */
interface Delivery {
  readonly letter: Install;
  readonly stages: StageNodes;
  adopt(): void;
}

/** How long a swap waits for an audio thread that renders nothing, as when the output is not connected. */
const PATIENCE_MS = 500;

/** The main thread's side of the modular nodes: builds programs, swaps them in, and reads them out. */
export class Runtime {
  readonly channel: Channel;
  readonly cells: Cells;
  readonly #options: RuntimeOptions;
  readonly #tables = new Tables();
  readonly #loader: TableLoader;
  #running: Build | undefined;
  #stages: StageNodes | undefined;
  /** The last that were made, whether or not their program came to play. */
  #incoming: StageNodes | undefined;

  constructor(options: RuntimeOptions) {
    this.#options = options;
    this.channel = new Channel(options.context, options.host, options.hear);
    this.cells = new Cells((change) => this.channel.post(change));
    this.#loader = new TableLoader(this.channel);
  }

  /** Does all that can be done while the program before plays on. */
  async build(netlist: Netlist, probed: CompileOptions['probed']): Promise<Build> {
    const { context, live } = this.#options;
    const loading = this.channel.load();
    const building = this.#build(netlist, {
      sampleRate: context.sampleRate,
      tables: this.#tables,
      live,
      probed,
    });
    return (await Promise.all([building, loading]))[0];
  }

  async #build(netlist: Netlist, options: CompileOptions): Promise<Build> {
    this.#tables.retain(netlist.units);
    const program = compile(netlist, options);
    const layout = new Layout(this.#running?.layout);
    const kernels = await linkKernels(
      program,
      layout,
      this.#running?.kernels ?? { ids: new Map(), nextId: 0 },
    );
    const fresh = new Set(layout.fresh.map(({ block }) => block.key));
    for (const [id, { tables }] of program.expansions) {
      const params = netlist.units.get(id)?.params ?? {};
      for (const { block, contents } of tables) {
        if (!fresh.delete(block.key)) continue;
        await this.#loader.preload(block.key, layout.addressOf(block), contents(params));
      }
    }
    return { program, layout, kernels };
  }

  /** The first build goes out with the worklet's node. `beforeOpening` adds to the letters that do. */
  start(build: Build, nodeAt: NodeAt, beforeOpening: () => void): void {
    const { letter, stages, adopt } = this.#prepare(build, nodeAt, undefined);
    this.channel.post(letter);
    adopt();
    beforeOpening();
    const { output, keeper, live } = this.#options;
    this.channel.open(live);
    stages.connect(this.channel, output, keeper);
  }

  /** Resolves once the build plays, which is at least `after` frames from the last `mark`. */
  async swap(build: Build, nodeAt: NodeAt, after: number): Promise<void> {
    const { context, output, keeper } = this.#options;
    const { letter, stages, adopt } = this.#prepare(build, nodeAt, after);
    const earlier = this.#stages;
    if (stages !== earlier) stages.connect(this.channel, output, keeper);
    this.#incoming = stages;
    const hurry = setTimeout(
      () => this.channel.post({ type: 'hurry' }),
      context.state === 'running' ? PATIENCE_MS : 0,
    );
    try {
      await this.channel.ask(letter);
      adopt();
    } finally {
      clearTimeout(hurry);
      if (stages !== earlier) (this.#stages === stages ? earlier : stages)?.dispose(keeper);
    }
  }

  #prepare(build: Build, nodeAt: NodeAt, after: number | undefined): Delivery {
    const { program, layout } = build;
    const plans = planStages(program, layout, nodeAt);
    const stages = this.#stages?.fits(plans)
      ? this.#stages
      : new StageNodes(plans, this.#incoming ?? this.#stages);
    const cells = this.cells.place(program.cells.values(), (key) => layout.find(key));
    const letter = installLetter(build, {
      stages: plans,
      firstStageId: stages.firstId,
      cells,
      after,
    });
    const adopt = (): void => {
      this.#running = build;
      this.#stages = stages;
      this.#loader.retain(layout);
      cells.adopt();
    };
    return { letter, stages, adopt };
  }

  /** What a playing node's recipe looked at, and so depends on. */
  basisOf(nodeId: string): Pick<Expansion, 'reads' | 'connections'> | undefined {
    return this.#running?.program.expansions.get(nodeId);
  }

  /** Returns false if that takes a new program. */
  refreshTables(nodeId: string, params: ParamValues): boolean {
    const { tables = [], decisions = [] } = this.#running?.program.expansions.get(nodeId) ?? {};
    try {
      if (!decisions.every((holds) => holds(params))) return false;
      return !this.#running || this.#loader.refresh(tables, params, this.#running.layout);
    } catch {
      // The compiler will meet the same error, and show it on the node.
      return false;
    }
  }

  tapOf(nodeId: string, port: string): number | undefined {
    const tap = this.#running?.program.taps.get(keyOf(nodeId, port));
    return tap && this.#running?.layout.find(tap.key);
  }

  async readDisplay(nodeId: string): Promise<Shown | undefined> {
    const expansion = this.#running?.program.expansions.get(nodeId);
    return expansion && this.#running && readDisplay(expansion, this.#running.layout, this.channel);
  }

  dispose(): void {
    this.#incoming?.dispose(this.#options.keeper);
    this.#stages?.dispose(this.#options.keeper);
    this.channel.close();
  }
}
