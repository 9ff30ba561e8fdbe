import type { PortRef } from '../../../graph/node.ts';
import type { CableLook } from '../../face/cable.ts';
import { displayName } from '../../face/measure.ts';
import type { CableView, NodeView } from '../canvas/scene.ts';
import type { Workbench } from '../workbench.ts';

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const describePort = ({ patch }: Workbench, { node, port }: PortRef): string =>
  `${patch.node(node)?.label ?? node} ${displayName(port)}`;

export function describeCable({ connector, source, target }: CableView): string {
  const end = (view: NodeView | undefined, { node, port }: PortRef): string =>
    `${view?.settings.value.label ?? node} ${displayName(port)}`;
  return `Cable from ${end(source, connector.value.from)} to ${end(target, connector.value.to)}`;
}

const DELAYS = { sample: 'closes a loop, one sample late', quantum: 'closes a loop, 128 samples late' };

export const describeSignal = ({ signal, voices, delay }: CableLook): string =>
  [signal, voices > 1 && `${voices} voices`, delay && DELAYS[delay]].filter(Boolean).join(' · ');
