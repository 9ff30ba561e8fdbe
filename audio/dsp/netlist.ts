import type { ParamValues } from '../../graph/node-spec.ts';
import type { DecodedAudio } from '../host.ts';
import type { NodeType } from '../node-type.ts';

/** A node as it plays. */
export interface Unit {
  readonly id: string;
  readonly type: NodeType;
  readonly params: ParamValues;
  readonly audio: DecodedAudio | undefined;
  readonly voices: number;
  /** Of its audio outputs. */
  readonly channels: 1 | 2;
  /** Which of the worklet's nodes runs it. For a Web Audio node, the first that can hear it. */
  readonly stage: number;
}

export interface Link {
  /** The same for as long as it joins the same ports with the same lag. */
  readonly key: string;
  readonly from: string;
  readonly fromPort: string;
  readonly to: string;
  readonly toPort: string;
  /** Frames by which it is late: 0, 1 or a quantum. A link that lags has modular nodes at both ends. */
  readonly lag: number;
}

/** What the compiler takes. Every loop has a link that lags. */
export interface Netlist {
  readonly units: ReadonlyMap<string, Unit>;
  readonly links: ReadonlyMap<string, Link>;
}

export const isModular = (unit: Pick<Unit, 'type'> | undefined): boolean => unit?.type.engine === 'modular';

/** Gates, pitches and control signals of a stereo type are mono. */
export const channelsAt = ({ type, channels }: Unit, output: string): number =>
  type.channels === 'input' || type.outputs[output] === 'audio' ? channels : 1;

/** Joins names into a key. No name holds a tab, as XML turns one in an attribute into a space. */
export const keyOf = (...parts: readonly (string | number)[]): string => parts.join('\t');
