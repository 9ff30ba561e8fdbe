import type { ParamValues } from '../../graph/node-spec.ts';
import type { DecodedAudio } from '../host.ts';
import type { NodeType } from '../node-type.ts';

/** A node as it plays. */
export interface NetlistNode {
  readonly id: string;
  readonly type: NodeType;
  readonly params: ParamValues;
  readonly audio: DecodedAudio | undefined;
  readonly voices: number;
  /** Of its audio outputs. */
  readonly channels: 1 | 2;
  /** Which of the worklet's nodes runs it. For a Web Audio node, the first that can hear it. */
  readonly stage: number;
  /** Of a node's earlier form, which plays on during a crossfade: the id under which it played. */
  readonly was?: string;
}

export interface NetlistCable {
  /** The same for as long as it joins the same ports with the same lag. */
  readonly key: string;
  readonly from: string;
  readonly fromPort: string;
  readonly to: string;
  readonly toPort: string;
  /** Frames by which it is late: 0, 1 or a quantum. A cable that lags has modular nodes at both ends. */
  readonly lag: number;
  /** The keys of the circuit's cables that it stands for. Its amount is the product of theirs. */
  readonly parts: readonly string[];
}

/**
 * A circuit as it is played. Nodes that only pass a signal on are left out, every loop has a delayed cable, and
 * paths that meet have the same latency.
 */
export interface Netlist {
  readonly nodes: ReadonlyMap<string, NetlistNode>;
  readonly cables: ReadonlyMap<string, NetlistCable>;
  /** The inlets, outlets and bypassed nodes that were left out, each with the output whose signal it would carry. */
  readonly shortcuts: ReadonlyMap<string, Pick<NetlistCable, 'from' | 'fromPort' | 'parts'>>;
  /** The delays whose input is a quantum late, because they close a loop of Web Audio nodes. */
  readonly late: ReadonlySet<string>;
  /** The frames by which the patch's sound is late. */
  readonly latency: number;
}

export const isModular = (node: Pick<NetlistNode, 'type'> | undefined): boolean =>
  node?.type.engine === 'modular';

/** Gates, pitches and control signals of a stereo type are mono. */
export const channelsAt = ({ type, channels }: NetlistNode, output: string): number =>
  type.channels === 'input' || type.outputs[output] === 'audio' ? channels : 1;

/** Joins names into a key. No name holds a tab, as XML turns one in an attribute into a space. */
export const keyOf = (...parts: readonly (string | number)[]): string => parts.join('\t');
