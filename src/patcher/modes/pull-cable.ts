import { distance } from '../../../graph/svg/geometry.ts';
import type { Mode, Pointer } from '../../editor/index.ts';
import type { CableView } from '../canvas/scene.ts';
import type { Workbench } from '../workbench.ts';
import { addConnector } from './add-connector.tsx';

/** A press on a cable: a click selects it, and a drag unplugs its nearer end. */
export const pullCable: Mode<{ bench: Workbench; view: CableView; pointer: Pointer }> = {
  name: 'pull-cable',
  enter(editor, { bench, view, pointer: start }) {
    editor.select([view.element]);
    return {
      pointerMove({ dragged, point }) {
        const curve = view.curve.peek();
        if (!dragged || !curve) return;
        const connector = view.connector.peek();
        const nearer = distance(start.point, curve[0]) < distance(start.point, curve[3]) ? 'from' : 'to';
        // The end to move in a dangling connector is the one that has no node.
        const loose =
          (['from', 'to'] as const).find((end) => !bench.patch.node(connector[end].node)) ?? nearer;
        const end = loose === 'from' ? 'to' : 'from';
        const cable = { fixed: { ...connector[end], end }, replaces: view.element } as const;
        editor.enter(addConnector, { bench, cable, point, pressed: true });
      },
    };
  },
};
