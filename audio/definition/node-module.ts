import { defineNode, type NodeType } from '../define-node.ts';

const isDefinition = (value: unknown): value is NodeType | Parameters<typeof defineNode>[0] =>
  typeof value === 'object' && value !== null && 'type' in value;

/**
 * The node types that a module exports, singly or in lists. A plain definition goes through `defineNode`.
 * @throws {TypeError} if it has none, or a wrong one.
 */
export function nodesInModule(exports: object): NodeType[] {
  const found = [...new Set(Object.values(exports).flat())].filter(isDefinition);
  if (found.length === 0) throw new TypeError('It exports no node type. Write: export default [myNode];');
  return found.map((value) => ('engine' in value ? value : defineNode(value)));
}
