import type { ParamValues } from '../../../graph/node-spec.ts';
import type { Templates } from '../compiler/cluster.ts';
import type { OutputRef } from '../compiler/clusters.ts';
import { Compiler } from '../compiler/compile.ts';
import { assemble } from '../compiler/wasm/assembler.ts';
import { encode } from '../compiler/wasm/encode.ts';
import type { Netlist } from '../netlist.ts';
import type { StageSpec, Swap } from '../worklet/protocol.ts';
import { Cells } from './cells.ts';
import { Channel, type MachineNews } from './channel.ts';
import { type LinkedProgram, link } from './link.ts';
import { TableLoader } from './table-loader.ts';

/** A program that is ready to take over. */
export interface ReadyProgram extends LinkedProgram {
  readonly module: WebAssembly.Module | undefined;
}

/** So much takes under a millisecond to compile, and is more than most edits make. */
const SMALL_MODULE_BYTES = 2 ** 16;

/** A small one is compiled at once, as an answer from another thread would wait until the edit has been drawn. */
function moduleOf(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module | Promise<WebAssembly.Module> {
  return bytes.length <= SMALL_MODULE_BYTES ? new WebAssembly.Module(bytes) : WebAssembly.compile(bytes);
}

/** The main thread's side of the modular nodes: it compiles programs, and keeps a machine in step with them. */
export class Runtime {
  readonly channel: Channel;
  readonly cells: Cells;
  playing: LinkedProgram | undefined;
  readonly #compiler: Compiler;
  readonly #loader: TableLoader;

  /** Without `live`, displays are left out. With the `templates` of an earlier runtime, its work is not done again. */
  constructor(sampleRate: number, live: boolean, hear: (news: MachineNews) => void, templates?: Templates) {
    this.#compiler = new Compiler(sampleRate, live, templates);
    this.channel = new Channel(hear);
    this.cells = new Cells((change) => this.channel.post({ type: 'change', ...change }));
    this.#loader = new TableLoader(this.channel);
  }

  /** Does all that can be done while the program before plays on. */
  async prepare(netlist: Netlist, probed: readonly OutputRef[] = []): Promise<ReadyProgram> {
    await this.#compiler.load(netlist);
    const program = link(this.#compiler.compile(netlist, probed), this.playing);
    const { kernels, layout, expansions } = program;
    const module = kernels.length > 0 ? await moduleOf(assemble(kernels.map(encode))) : undefined;
    const fresh = new Set(layout.fresh.map(({ region }) => region.key));
    for (const [id, { tables }] of expansions) {
      for (const { region, contents } of tables) {
        if (!fresh.delete(region.key)) continue;
        await this.#loader.preload(
          region.key,
          layout.addressOf(region) / 4,
          contents(netlist.nodes.get(id)?.params ?? {}),
        );
      }
    }
    return { ...program, module };
  }

  /** The command that makes a program play, and what to call once it does. */
  swapTo(
    program: ReadyProgram,
    stages: readonly StageSpec[],
    after?: number,
  ): { command: Swap; adopt(): void } {
    const { spec, module, layout, clusters } = program;
    const { adopt, ...values } = this.cells.place(
      clusters.flatMap(({ cells }) => cells),
      (key) => layout.wordOf(key),
    );
    return {
      command: {
        type: 'swap',
        program: { ...spec, ...values },
        module,
        stages,
        clusters: clusters.map(({ nodes }) => nodes.map(({ id }) => id)),
        after,
      },
      adopt: () => {
        this.playing = program;
        this.#loader.retain(layout);
        adopt();
      },
    };
  }

  /** Brings a node's tables up to date. Returns false if the change needs a new program. */
  refreshTables(nodeId: string, params: ParamValues): boolean {
    const { tables = [], decisions = [] } = this.playing?.expansions.get(nodeId) ?? {};
    try {
      if (!decisions.every((holds) => holds(params))) return false;
      return !this.playing || this.#loader.refresh(tables, params, this.playing.layout);
    } catch {
      // The compiler will meet the same error, and show it on the node.
      return false;
    }
  }
}
