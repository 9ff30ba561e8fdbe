// The personal library as files. A file of it is a patch like any other, with a node for each entry.
import { declareUtf8 } from '../../../graph/svg/text/encoding.ts';
import { createPatcher, type PatcherModel } from '../../patcher/create-patcher.ts';
import { copyForPatch, nodesInFile, PRESET, toSavedNode } from '../../patcher/library/saved-nodes.ts';
import type { App } from '../create-app.ts';
import type { AppLibrary, SavedName } from './app-library.ts';

/** Works in a patcher of its own, so that the open patch and its files are left alone. */
async function inScratchPatcher<Result>(
  { workspace }: App,
  work: (patcher: PatcherModel) => Promise<Result>,
): Promise<Result> {
  const patcher = createPatcher({ nodes: [...workspace.patcher.patch.types.values()] });
  try {
    return await work(patcher);
  } finally {
    patcher.dispose();
  }
}

export const exportSaved = (app: App, chosen: readonly SavedName[]): Promise<string> =>
  inScratchPatcher(app, async (patcher) => {
    const { editor } = patcher;
    for (const saved of chosen) {
      const [node] = await nodesInFile(patcher, await app.library.read(saved));
      const element = copyForPatch(patcher, node);
      editor.edit((transaction) => {
        // With no place of its own, it is laid out clear of the others.
        transaction.set(element, { [PRESET]: saved.name, transform: undefined });
        transaction.insert(editor.container(), element);
      });
    }
    return declareUtf8(patcher.text());
  });

/** An import replaces nothing, so a name that is taken gets a number. */
function freeName({ saved }: AppLibrary, wanted: string): string {
  let name = wanted;
  for (let count = 2; saved.peek().some((other) => other.name === name); count++) name = `${wanted} ${count}`;
  return name;
}

/** Saves the presets in a file, or else its subpatches. Gives their names. */
export const importSaved = (app: App, file: Blob): Promise<string[]> =>
  inScratchPatcher(app, async (patcher) => {
    const names: string[] = [];
    for (const node of await nodesInFile(patcher, file)) {
      const name = freeName(app.library, node.attributes[PRESET]?.trim() || node.label);
      await app.library.save(toSavedNode(patcher, node, name));
      names.push(name);
    }
    return names;
  });
