// NoiseCraft has one kind of cable. Following them back from the output tells the sound from what controls it.
import { own } from '../../../graph/node-spec.ts';
import { keyOfSource, type ProjectNode } from './project.ts';

/** By type: how many of its first inputs are heard at its output. */
const HEARD_INPUTS: Readonly<Record<string, number>> = {
  ...{ AudioOut: 2, Add: 2, Sub: 2, Mul: 2 },
  ...{ Div: 1, Nop: 1, Filter: 1, Distort: 1, Fold: 1, Delay: 1 },
};
const GAIN_TYPES = ['ADSR', 'Knob'];

export interface SoundRole {
  /** For a product of a sound and an envelope or a knob: which input that is. */
  readonly gainInput?: number;
}

/** The nodes that the sound passes through. */
export function soundPathOf(nodes: readonly ProjectNode[]): Map<ProjectNode, SoundRole> {
  const byKey = new Map(nodes.map((node) => [node.key, node]));
  const path = new Map<ProjectNode, SoundRole>(
    nodes.filter(({ type }) => type === 'AudioOut').map((node) => [node, {}]),
  );
  for (const node of path.keys()) {
    const sources = node.ins
      .slice(0, own(HEARD_INPUTS, node.type) ?? 0)
      .map((origin) => byKey.get(keyOfSource(origin) ?? ''));
    const gainInput =
      node.type === 'Mul' ? sources.findLastIndex((source) => GAIN_TYPES.includes(source?.type ?? '')) : -1;
    if (gainInput >= 0) path.set(node, { gainInput });
    for (const [index, source] of sources.entries())
      if (source && index !== gainInput && !path.has(source)) path.set(source, {});
  }
  return path;
}
