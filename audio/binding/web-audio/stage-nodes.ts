import type { Crossing } from '../../dsp/compiler/compile.ts';
import type { Jack } from '../../dsp/runner/program-spec.ts';
import { jackOf, type LinkedProgram } from '../../dsp/runtime/link.ts';
import type { ProcessorOptions, StageSpec } from '../../dsp/worklet/protocol.ts';
import type { NodeKeeper } from './node-keeper.ts';

/** Where a voice of an output meets the context's other nodes. */
export type NodeAt = (nodeId: string, port: string, voice: number) => AudioNode | undefined;

export type WorkletNodeMaker = (
  role: Omit<ProcessorOptions, 'engine'>,
  options: AudioWorkletNodeOptions,
) => AudioWorkletNode;

interface Socket {
  readonly node: AudioNode;
  readonly jack: Jack;
}

/** What goes into and comes out of one stage's worklet node. */
export interface StageSockets {
  readonly inputs: readonly Socket[];
  readonly outputs: readonly Socket[];
}

export function socketsOf(
  { stageCount, imports, exports, layout }: LinkedProgram,
  nodeAt: NodeAt,
): StageSockets[] {
  const sockets = (crossings: readonly Crossing[], stage: number): Socket[] =>
    crossings.flatMap(({ node: { id, voices, stage: own }, port, buffers }) =>
      Array.from({ length: own === stage ? voices : 0 }, (_, voice) => {
        const node = nodeAt(id, port, voice);
        return node ? [{ node, jack: jackOf(layout, id, buffers, voice) }] : [];
      }).flat(),
    );
  return Array.from({ length: stageCount }, (_, stage) => ({
    inputs: sockets(imports, stage),
    outputs: sockets(exports, stage),
  }));
}

const sameSockets = (a: readonly Socket[], b: readonly Socket[] | undefined): boolean =>
  a.length === b?.length &&
  a.every(({ node, jack }, i) => node === b[i]?.node && jack.buffers.length === b[i].jack.buffers.length);

/**
 * The worklet nodes that run a program's stages, in a chain that ends at the output. A node's inputs and
 * outputs are fixed, so a program with others gets a new chain. Each chain is silent while the program
 * that plays is not its own.
 */
export class StageNodes {
  readonly #firstId: number;
  readonly #stages: readonly StageSockets[];
  readonly #nodes: AudioWorkletNode[] = [];
  readonly #undo: (() => void)[] = [];

  constructor(stages: readonly StageSockets[], earlier: StageNodes | undefined) {
    this.#stages = stages;
    this.#firstId = earlier ? earlier.#firstId + earlier.#stages.length : 0;
  }

  fits(stages: readonly StageSockets[]): boolean {
    const isSame = ({ inputs, outputs }: StageSockets, i: number): boolean =>
      sameSockets(inputs, stages[i]?.inputs) && sameSockets(outputs, stages[i]?.outputs);
    return stages.length === this.#stages.length && this.#stages.every(isSame);
  }

  /** For stages that fit. */
  specsOf(stages: readonly StageSockets[]): StageSpec[] {
    return stages.map(({ inputs, outputs }, index) => ({
      id: this.#firstId + index,
      inputs: inputs.map(({ jack }) => jack),
      outputs: outputs.map(({ jack }) => jack),
    }));
  }

  connect(
    createNode: WorkletNodeMaker,
    leader: AudioNode | undefined,
    output: AudioNode,
    keeper: NodeKeeper,
  ): void {
    let before = leader;
    this.#stages.forEach(({ inputs, outputs }, index) => {
      const node = createNode(
        { stage: this.#firstId + index },
        {
          numberOfInputs: 1 + inputs.length,
          numberOfOutputs: 1 + outputs.length,
          outputChannelCount: [2, ...outputs.map(({ jack }) => jack.buffers.length)],
          channelCountMode: 'clamped-max',
        },
      );
      [before, ...inputs.map((socket) => socket.node)].forEach((source, input) => {
        source?.connect(node, 0, input);
        this.#undo.push(() => source?.disconnect(node, 0, input));
      });
      for (const [i, socket] of outputs.entries()) node.connect(socket.node, 1 + i);
      keeper.keep(node);
      this.#nodes.push(node);
      before = node;
    });
    before?.connect(output);
  }

  dispose(keeper: NodeKeeper): void {
    for (const undo of this.#undo.splice(0)) undo();
    for (const node of this.#nodes.splice(0)) {
      keeper.free(node);
      node.onprocessorerror = null;
      node.port.close();
    }
  }
}
