import type { PanelControl } from '../../../audio/panel.ts';
import type { Mode, Pointer } from '../../editor/index.ts';
import { panelActions } from '../actions/params.ts';
import { controlAt, toPanel } from '../canvas/hit.ts';
import type { NodeView } from '../canvas/scene.ts';
import type { Workbench } from '../workbench.ts';

interface Input {
  readonly bench: Workbench;
  readonly view: NodeView;
  readonly control: PanelControl;
  readonly pointer: Pointer;
}

/** A press on a type's own panel: a key, a step, a pad. */
export const playPanel: Mode<Input> = {
  name: 'play-panel',
  enter(_, { bench, view, control: pressed, pointer: start }) {
    const actions = panelActions(bench, view.placed.peek().node.id);
    let control = pressed;
    control.press?.(actions, toPanel(view.placed.peek(), start.point));
    return {
      pointerMove({ point, dragged }) {
        const placed = view.placed.peek();
        const under = control.glides ? controlAt(bench, placed, point) : undefined;
        if (under?.glides && under.label !== control.label) {
          control.release?.(actions);
          control = under;
          control.press?.(actions, toPanel(placed, point));
        } else if (dragged) control.drag?.(actions, toPanel(placed, point));
      },
      exit: () => control.release?.(actions),
    };
  },
};
