import type { ReadyProgram, Runtime } from '../../dsp/runtime/runtime.ts';
import source from '../../dsp/worklet/processor.ts?worklet';
import { type MachineReport, PROCESSOR_NAME } from '../../dsp/worklet/protocol.ts';
import type { AudioHost } from '../../host.ts';
import { loadWorklet } from '../../hosts/load-worklet.ts';
import type { NodeKeeper } from './node-keeper.ts';
import { type NodeAt, StageNodes, socketsOf, type WorkletNodeMaker } from './stage-nodes.ts';

export interface WorkletOptions {
  readonly context: BaseAudioContext;
  readonly host: AudioHost;
  readonly runtime: Runtime;
  readonly keeper: NodeKeeper;
  readonly output: AudioNode;
  readonly live: boolean;
}

/** How long a swap waits for an audio thread that renders nothing, as when the output is not connected. */
const PATIENCE_MS = 500;

/** A runtime's machine in a context's audio worklet, with the nodes through which it sounds. */
export class Worklet {
  readonly #options: WorkletOptions;
  readonly #engine = Math.random();
  /** The node that takes the commands, if the chain of stages starts from it. */
  #leader: AudioNode | undefined;
  #stages: StageNodes | undefined;
  /** The last that were made, whether or not their program came to play. */
  #incoming: StageNodes | undefined;

  constructor(options: WorkletOptions) {
    this.#options = options;
  }

  load(): Promise<void> {
    const { context, host } = this.#options;
    return loadWorklet(context, (host.workletPrelude ?? '') + source);
  }

  /** The first program goes out with the worklet's node. `beforeOpening` adds to the commands that do. */
  start(program: ReadyProgram, nodeAt: NodeAt, warmUp: number, beforeOpening: () => void): void {
    const { runtime, output, keeper, live } = this.#options;
    const { channel } = runtime;
    const sockets = socketsOf(program, nodeAt);
    this.#stages = new StageNodes(sockets, undefined);
    const { command, adopt } = runtime.swapTo(program, this.#stages.specsOf(sockets));
    channel.post({ ...command, warmUp });
    adopt();
    beforeOpening();
    channel.open((commands) => {
      const node = this.#createNode(
        { commands, leads: live },
        { numberOfInputs: 0, outputChannelCount: [1] },
      );
      if (live) this.#leader = node;
      node.port.onmessage = ({ data }: MessageEvent<MachineReport>) => channel.receive(data);
      return {
        send: (more) => node.port.postMessage(more),
        close() {
          node.port.onmessage = null;
          node.port.close();
          node.disconnect();
        },
      };
    });
    this.#stages.connect(this.#createNode, this.#leader, output, keeper);
  }

  /** Resolves once the program plays, which is at least `after` frames from the last `mark`. */
  async swap(program: ReadyProgram, nodeAt: NodeAt, after: number): Promise<void> {
    const { context, runtime, output, keeper } = this.#options;
    const [earlier, sockets] = [this.#stages, socketsOf(program, nodeAt)];
    const stages = earlier?.fits(sockets) ? earlier : new StageNodes(sockets, this.#incoming ?? earlier);
    const { command, adopt } = runtime.swapTo(program, stages.specsOf(sockets), after);
    if (stages !== earlier) stages.connect(this.#createNode, this.#leader, output, keeper);
    this.#incoming = stages;
    const deadline = setTimeout(
      () => runtime.channel.post({ type: 'swap-now' }),
      context.state === 'running' ? PATIENCE_MS : 0,
    );
    try {
      await runtime.channel.ask(command);
      this.#stages = stages;
      adopt();
    } finally {
      clearTimeout(deadline);
      if (stages !== earlier) (this.#stages === stages ? earlier : stages)?.dispose(keeper);
    }
  }

  dispose(): void {
    this.#incoming?.dispose(this.#options.keeper);
    this.#stages?.dispose(this.#options.keeper);
    this.#options.runtime.channel.close();
  }

  readonly #createNode: WorkletNodeMaker = (role, options) => {
    const { context, host, runtime } = this.#options;
    const node = host.createWorkletNode(context, PROCESSOR_NAME, {
      ...options,
      processorOptions: { ...role, engine: this.#engine },
    });
    node.onprocessorerror = ({ message }) => runtime.channel.receive({ type: 'failure', text: message });
    return node;
  };
}
