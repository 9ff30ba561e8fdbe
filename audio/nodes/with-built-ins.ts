import type { NodeType } from '../node-type.ts';
import { builtInNodes } from './index.ts';

/** Where a name is in both, yours wins, so a built-in type of a later release cannot change your patches. */
export const withBuiltIns = (nodes: readonly NodeType[] = []): NodeType[] => [
  ...new Map([...builtInNodes, ...nodes].map((node) => [node.type, node])).values(),
];
