import { own } from '../../../graph/node-spec.ts';
import type { Netlist, NetlistCable } from '../../dsp/netlist.ts';

/** A pitch that faded would slide, and a gate would open late. */
export function canFade({ from, fromPort, to, toPort }: NetlistCable, { nodes }: Netlist): boolean {
  const sent = nodes.get(from)?.type.outputs[fromPort];
  const taken = own(nodes.get(to)?.type.inputs ?? {}, toPort);
  return sent !== 'pitch' && taken !== 'pitch' && taken !== 'gate';
}
