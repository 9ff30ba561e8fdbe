import type { Fault } from '../fault.ts';
import { describeNode } from '../node.ts';
import type { Patch } from '../patch.ts';
import type { Assets } from './asset-store.ts';
import { dataFileFaults } from './check-data-files.ts';
import { namedFiles } from './named-files.ts';

/** The files that nodes name, and that are missing or cannot be read. */
export function fileFaults(patch: Pick<Patch, 'nodes'>, assets: Assets): Fault[] {
  const missing = namedFiles(patch, 'audio')
    .filter(({ name }) => !assets.get(name))
    .map(({ node: { element }, name }) => ({
      element,
      message: `${describeNode(element)}: the file "${name}" is missing from the patch, or damaged`,
    }));
  return [...missing, ...dataFileFaults(patch, assets)];
}
