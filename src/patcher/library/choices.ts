// The library as the picker shows it: things to add, things to swap in, and a node's presets.
import type { Point } from '../../../graph/svg/geometry.ts';
import { HEADER, type Node } from '../../face/measure.ts';
import { placeNode } from '../../face/placement.ts';
import { FAMILY_COLORS } from '../../face/theme.ts';
import type { Choice, Workbench } from '../workbench.ts';
import { applyPreset, insertFromLibrary, swapSubpatch } from './insert.ts';
import type { LibraryItem } from './library.ts';
import { playPreview } from './preview.ts';
import { kindOf, nodesInFile, toSavedNode } from './saved-nodes.ts';

const entriesOf = ({ library }: Workbench): readonly LibraryItem[] => library?.entries.peek() ?? [];

/** For a picker that lists the library: it opens at once, and the library follows if it has to be fetched. */
export const withLibrary = (
  { library }: Workbench,
  list: () => Choice[],
): { choices: Choice[]; allChoices?: Promise<Choice[]> } => ({
  choices: list(),
  allChoices: library?.load?.()?.then(list),
});

const isSubpatch = ({ kind }: LibraryItem): boolean => kind === undefined || /^subpatch( |$)/.test(kind);

/** A library entry as a picker offers it. `use` gets its node, once its file is read. */
export function choiceFor(bench: Workbench, entry: LibraryItem, use: (original: Node) => unknown): Choice {
  return {
    label: entry.name,
    keywords: entry.keywords,
    detail: entry.description,
    group: entry.group,
    color: FAMILY_COLORS.structure,
    preview: entry.hasPreview ? (signal) => playPreview(entry, signal) : undefined,
    async choose() {
      const [original] = await nodesInFile(bench, await entry.read());
      await use(original);
    },
  };
}

/** Fetching an entry takes a moment, in which the node that it is meant for may have changed or gone. */
const choiceForNode = (
  bench: Workbench,
  entry: LibraryItem,
  { element }: Node,
  use: (bench: Workbench, node: Node, original: Node) => void,
): Choice =>
  choiceFor(bench, entry, (original) => {
    const node = bench.patch.nodes.get(element);
    if (node) use(bench, node, original);
  });

export const libraryChoices = (bench: Workbench, at: Point): Choice[] =>
  entriesOf(bench).map((entry) =>
    choiceFor(bench, entry, (original) => insertFromLibrary(bench, original, at)),
  );

function besideNode({ patch }: Workbench, node: Node): Point {
  const { x, y, width } = placeNode(patch, node).box;
  return { x: x + width + 8, y };
}

export function offerSwap(bench: Workbench, node: Node): void {
  const choices = (): Choice[] =>
    entriesOf(bench)
      .filter(isSubpatch)
      .map((entry) => choiceForNode(bench, entry, node, swapSubpatch));
  bench.popup.value = {
    kind: 'picker',
    label: `Swap ${node.label} for`,
    at: besideNode(bench, node),
    query: '',
    ...withLibrary(bench, choices),
  };
}

export const canSave = ({ library }: Workbench, { type, spec }: Node): boolean =>
  library !== undefined &&
  type !== undefined &&
  (spec.role ? spec.role === 'subpatch' : Object.keys(spec.params).length > 0);

function askForName(bench: Workbench, node: Node): void {
  const { editor, library, patch } = bench;
  bench.popup.value = {
    kind: 'field',
    label: 'Preset name',
    box: { ...placeNode(patch, node).box, height: HEADER },
    text: node.label,
    replacing: true,
    commit(text) {
      const name = text.trim();
      if (name === '') return 'A preset needs a name.';
      editor.attempt(async () => {
        await library?.save(toSavedNode(bench, node, name));
        editor.notice.value = `Saved "${name}" in your library. Search for it to add it to any patch.`;
      });
      return undefined;
    },
    needsEnter: true,
  };
}

export function offerPresets(bench: Workbench, node: Node): void {
  const presets = entriesOf(bench).filter(({ kind }) => kind === kindOf(node));
  const choices = [
    ...presets.map((entry) => ({
      label: entry.name,
      choose: choiceForNode(bench, entry, node, applyPreset).choose,
    })),
    { label: 'Save to my library…', choose: () => askForName(bench, node) },
  ];
  bench.popup.value = { kind: 'picker', label: 'Presets', at: besideNode(bench, node), choices };
}
