import { typeNamesIn } from '../../graph/node.ts';
import { own } from '../../graph/node-spec.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import { nodesInModule } from '../definition/node-module.ts';
import type { NodeType } from '../node-type.ts';
import { NODE_MODULES } from './list.ts';

async function loadBuiltIn(name: string): Promise<NodeType[]> {
  const module = await own(NODE_MODULES, name)?.();
  return module ? nodesInModule(module).filter(({ type }) => type === name) : [];
}

/**
 * Fetches the built-in types of these names, and adds `custom`. Where a name is in both, the custom type
 * wins, so that a built-in type of a later release cannot change a user's patches. Unknown names are left out.
 */
export async function loadNodeTypes(
  names: Iterable<string>,
  custom: readonly NodeType[] = [],
): Promise<NodeType[]> {
  const customByName = new Map(custom.map((node) => [node.type, node]));
  const loaded = await Promise.all([...names].map((name) => customByName.get(name) ?? loadBuiltIn(name)));
  return [...new Set([...loaded.flat(), ...customByName.values()])];
}

/** The types that a document uses, and `custom`. */
export const loadTypesOf = (document: SvgDocument, custom?: readonly NodeType[]): Promise<NodeType[]> =>
  loadNodeTypes(typeNamesIn(document), custom);
