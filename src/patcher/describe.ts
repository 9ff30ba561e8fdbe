import type { Connector } from '../../graph/connector.ts';
import type { PortRef } from '../../graph/node.ts';
import type { CableLook } from './face/cable.ts';
import { displayName } from './face/measure.ts';
import type { Workbench } from './workbench.ts';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const describePort = ({ patch }: Workbench, { node, port }: PortRef): string =>
  `${patch.node(node)?.label ?? node} ${displayName(port)}`;

export const describeCable = (bench: Workbench, { from, to }: Connector): string =>
  `Cable from ${describePort(bench, from)} to ${describePort(bench, to)}`;

const DELAYS = { sample: 'closes a loop, one sample late', quantum: 'closes a loop, 128 samples late' };

export const describeSignal = ({ signal, voices, delay }: CableLook): string =>
  [signal, voices > 1 && `${voices} voices`, delay && DELAYS[delay]].filter(Boolean).join(' · ');
