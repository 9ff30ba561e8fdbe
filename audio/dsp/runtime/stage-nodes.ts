import type { NodeKeeper } from '../../binding/node-keeper.ts';
import type { Crossing, Program } from '../compiler/compile.ts';
import { rowBytes } from '../ir.ts';
import type { Jack } from '../worklet/protocol.ts';
import type { Channel } from './channel.ts';
import type { Layout } from './layout.ts';

/** Where a voice of an output meets the context's other nodes. */
export type NodeAt = (nodeId: string, port: string, voice: number) => AudioNode | undefined;

interface Socket {
  readonly node: AudioNode;
  readonly jack: Jack;
}

export interface StagePlan {
  readonly inputs: readonly Socket[];
  readonly outputs: readonly Socket[];
}

export function planStages(
  { stageCount, imports, exports }: Program,
  layout: Layout,
  nodeAt: NodeAt,
): StagePlan[] {
  const sockets = (crossings: readonly Crossing[], stage: number): Socket[] =>
    crossings.flatMap(({ unit: { id, voices, stage: own }, port, blocks }) =>
      Array.from({ length: own === stage ? voices : 0 }, (_, voice) => {
        const node = nodeAt(id, port, voice);
        const addresses = blocks.map((block) => layout.addressOf(block) + 4 * voice);
        return node ? [{ node, jack: { node: id, addresses, stride: rowBytes(voices) / 4 } }] : [];
      }).flat(),
    );
  return Array.from({ length: stageCount }, (_, stage) => ({
    inputs: sockets(imports, stage),
    outputs: sockets(exports, stage),
  }));
}

const sameSockets = (a: readonly Socket[], b: readonly Socket[] | undefined): boolean =>
  a.length === b?.length &&
  a.every(({ node, jack }, i) => node === b[i]?.node && jack.addresses.length === b[i].jack.addresses.length);

/**
 * The worklet nodes that run a program's stages, in a chain from the channel's node to the output.
 * A node's inputs and outputs are fixed, so a program with others gets a new chain. Each chain is
 * silent while the program that runs is not its own.
 */
export class StageNodes {
  readonly firstId: number;
  readonly #plans: readonly StagePlan[];
  readonly #nodes: AudioWorkletNode[] = [];
  readonly #undo: (() => void)[] = [];

  constructor(plans: readonly StagePlan[], earlier: StageNodes | undefined) {
    this.#plans = plans;
    this.firstId = earlier ? earlier.firstId + earlier.#plans.length : 0;
  }

  fits(plans: readonly StagePlan[]): boolean {
    const isSame = ({ inputs, outputs }: StagePlan, i: number): boolean =>
      sameSockets(inputs, plans[i]?.inputs) && sameSockets(outputs, plans[i]?.outputs);
    return plans.length === this.#plans.length && this.#plans.every(isSame);
  }

  connect(channel: Channel, output: AudioNode, keeper: NodeKeeper): void {
    let before = channel.leader;
    this.#plans.forEach(({ inputs, outputs }, index) => {
      const node = channel.createNode(
        { stage: this.firstId + index },
        {
          numberOfInputs: 1 + inputs.length,
          numberOfOutputs: 1 + outputs.length,
          outputChannelCount: [2, ...outputs.map(({ jack }) => jack.addresses.length)],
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
