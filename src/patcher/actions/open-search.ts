import type { Point } from '../../../graph/svg/geometry.ts';
import { tintOf } from '../../face/draw-face.ts';
import { goTo } from '../canvas/focus.ts';
import { libraryChoices, withLibrary } from '../library/choices.ts';
import type { Choice, Workbench } from '../workbench.ts';
import { freeSpot, takenBoxes } from './free-spot.ts';
import { typeChoices } from './nodes.ts';

/** Searches the types and the library for something to add at `at`, and after them the nodes that the patch has. */
export function openSearch(bench: Workbench, at: Point, query = ''): void {
  const existing = [...bench.patch.nodes.values()].map(
    (node): Choice => ({
      label: `Go to ${node.label}`,
      alias: node.id,
      secondary: true,
      group: 'In this patch',
      color: tintOf(node),
      choose: () => goTo(bench, node.element),
    }),
  );
  const choices = (): Choice[] => [
    ...typeChoices(bench, (face) => freeSpot(takenBoxes(bench), at, face)),
    ...libraryChoices(bench, at),
    {
      label: 'Add track…',
      keywords: ['song', 'timeline', 'arrange', 'instrument'],
      detail: 'A lane in the timeline, with its instrument.',
      secondary: true,
      choose: async () => (await bench.timeline.open()).offerTracks(),
    },
    ...existing,
  ];
  bench.popup.value = { kind: 'picker', label: 'Add a node', at, query, ...withLibrary(bench, choices) };
}
