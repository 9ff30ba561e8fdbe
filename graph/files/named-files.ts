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

const listedFiles = ({ spec, params }: PatchNode): string[] =>
  Object.entries(spec.params).flatMap(
    ([key, param]) => ('files' in param && param.files?.(String(params[key]))) || [],
  );

export function namedFiles(patch: Pick<Patch, 'nodes'>, kind: TextParam['file']): NamedFile[] {
  return [...patch.nodes.values()]
    .flatMap((node) => {
      const named = fileParams(node.spec, kind).map((key) => String(node.params[key]));
      return [...named, ...(kind === 'audio' ? listedFiles(node) : [])].map((name) => ({ node, name }));
    })
    .filter(({ name }) => name !== '');
}
