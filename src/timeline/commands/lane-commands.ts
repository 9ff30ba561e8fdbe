// What can be done to a whole lane.
import type { PatchNode } from '../../../graph/node.ts';
import { removeElements } from '../../editor/index.ts';
import { automate } from '../edits/nodes.ts';
import type { Timeline } from '../timeline.ts';
import type { SheetCommand } from './command.ts';

/** With its instrument, its effects and its fader if it has them to itself, and the curves that drove only those. */
function removeLane({ bench: { editor, patch }, chains, arrangement }: Timeline, lane: PatchNode): void {
  const ids = new Set(chains.peek().get(lane.id)?.ids ?? [lane.id]);
  for (const { id, spec } of arrangement.peek().lanes) {
    const targets = patch.cablesOf(id).map(({ to }) => to.node);
    if (spec.songRole === 'curve' && targets.length > 0 && targets.every((target) => ids.has(target)))
      ids.add(id);
  }
  removeElements(
    editor,
    [...ids].flatMap((id) => patch.node(id)?.element ?? []),
  );
}

export function laneCommands(timeline: Timeline, lane: PatchNode): SheetCommand[] {
  const { bench } = timeline;
  // Lanes are in the order of their nodes in the file, and a node stays in its subpatch.
  const siblings = timeline.arrangement.value.lanes.filter(
    ({ element }) => element.parent === lane.element.parent,
  );
  const index = siblings.findIndex(({ id }) => id === lane.id);
  const swap = (
    upper: PatchNode | undefined,
    lower: PatchNode | undefined,
  ): Pick<SheetCommand, 'when' | 'run'> => ({
    when: upper !== undefined && lower !== undefined,
    run() {
      const { parent } = lane.element;
      if (parent && upper && lower)
        bench.editor.edit((transaction) => transaction.insert(parent, lower.element, upper.element));
    },
  });
  const fader = timeline.chains.value.get(lane.id)?.fader;
  return [
    { label: 'Move the lane up', keys: ['Alt+ArrowUp'], button: '↑', ...swap(siblings[index - 1], lane) },
    { label: 'Move the lane down', keys: ['Alt+ArrowDown'], button: '↓', ...swap(lane, siblings[index + 1]) },
    {
      label: 'Automate its level',
      keys: [],
      button: 'Automate level',
      when: fader !== undefined,
      run() {
        timeline.currentLane.value = fader && automate(bench, { node: fader.id, port: 'level' })?.id;
      },
    },
    { label: 'Remove the lane', keys: [], button: 'Remove lane', run: () => removeLane(timeline, lane) },
  ];
}
