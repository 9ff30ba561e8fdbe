import { QUANTUM } from '../../dsp/memory-map.ts';
import type { NodeType } from '../../node-type.ts';

/** The frames for which a patch waits for its Web Audio nodes to settle, before it starts. */
export function warmUpFrames(nodes: Iterable<{ readonly type: NodeType }>, sampleRate: number): number {
  let seconds = 0;
  for (const { type } of nodes) seconds = Math.max(seconds, type.warmUp ?? 0);
  return QUANTUM * Math.ceil((seconds * sampleRate) / QUANTUM);
}
