import { groupBy } from '../../common/collections.ts';
import { setExposed } from '../../graph/edits/subpatch.ts';
import type { PortRef } from '../../graph/node.ts';
import { isNumberParam, isPortParam } from '../../graph/node-spec.ts';
import type { ActionContext, MenuItem } from '../editor/index.ts';
import type { FaceRow, Node } from '../face/measure.ts';
import { FAMILY_NAMES } from '../face/theme.ts';
import { typeAmount } from './actions/cables.ts';
import { addNode, offeredTypes } from './actions/nodes.ts';
import { activateRow, stepParam } from './actions/params.ts';
import { nodeAt, soleCable } from './canvas/hit.ts';
import type { NodeView } from './canvas/scene.ts';
import { learnedControl, setLearned, startLearning } from './play/midi-learn.ts';
import type { Workbench } from './workbench.ts';

export function familyMenus(bench: Workbench): MenuItem[] {
  return [...groupBy(offeredTypes(bench), ({ family }) => family)].map(([family, types]) => ({
    label: FAMILY_NAMES[family],
    items: types.map(({ type, title }) => ({
      label: title,
      run: ({ point }) => addNode(bench, type, point),
    })),
  }));
}

/** What can be done to one parameter. The context menu and the inspector both offer these. */
export function paramItems(bench: Workbench, node: Node, name: string): MenuItem[] {
  const ref: PortRef = { node: node.id, port: name };
  const param = node.spec.params[name];
  const control = learnedControl(node, name);
  const exposed = node.exposed.has(name);
  return [
    {
      label: 'Automate',
      when: () => isPortParam(param),
      run: async () => (await bench.timeline.open()).automate(ref),
    },
    { label: 'Reset to default', run: () => stepParam(bench, ref, 'reset') },
    control
      ? { label: `Forget MIDI control ${control}`, run: () => setLearned(bench, ref, undefined) }
      : {
          label: 'MIDI learn',
          when: () => param !== undefined && isNumberParam(param),
          run: () => startLearning(bench, ref),
        },
    {
      label: exposed ? "Take off the subpatch's face" : "Show on the subpatch's face",
      when: () => node.scope !== undefined,
      run: () =>
        bench.editor.edit((transaction) => setExposed(transaction, bench.patch, node, name, !exposed)),
    },
  ];
}

function rowAt(
  bench: Workbench,
  { point, hit }: ActionContext,
): { view: NodeView; row: FaceRow } | undefined {
  const found = hit && nodeAt(bench, point);
  return found?.part.kind === 'param' ? { view: found.view, row: found.part.row } : undefined;
}

export function partMenus(get: () => Workbench): MenuItem[] {
  return [
    {
      label: 'Knob',
      section: 'part',
      items(context) {
        const bench = get();
        const found = rowAt(bench, context);
        if (!found) return [];
        const { view, row } = found;
        const edit = { label: 'Set the value…', run: () => activateRow(bench, view, row) };
        return [edit, ...paramItems(bench, view.placed.peek().node, row.name)];
      },
    },
    {
      label: 'Set the amount…',
      section: 'part',
      when: ({ hit }) => hit !== undefined && soleCable(get()) !== undefined,
      run() {
        const cable = soleCable(get());
        if (cable) typeAmount(get(), cable);
      },
    },
  ];
}
