import type { PatchNode } from '../node.ts';
import type { NodeSpec, TextParam } from '../node-spec.ts';
import type { Patch } from '../patch.ts';

export interface NamedFile {
  readonly node: PatchNode;
  /** An embedded file's id, or a link. */
  readonly name: string;
}

/** The names of a type's parameters that take a file of one kind. */
export const fileParams = ({ params }: NodeSpec, kind: TextParam['file']): string[] =>
  Object.entries(params).flatMap(([name, param]) => ('file' in param && param.file === kind ? [name] : []));

export function namedFiles(patch: Pick<Patch, 'nodes'>, kind: TextParam['file']): NamedFile[] {
  return [...patch.nodes.values()]
    .flatMap((node) => fileParams(node.spec, kind).map((key) => ({ node, name: String(node.params[key]) })))
    .filter(({ name }) => name !== '');
}
