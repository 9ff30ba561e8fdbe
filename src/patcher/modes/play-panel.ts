import type { PanelControl } from '../../../audio/panel.ts';
import { between, distance, type Point } from '../../../graph/svg/geometry.ts';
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

/** A quick drag is followed in strides that are narrower than any step, so that it skips none. */
const STRIDE = 4;
const MOST_STRIDES = 100;

/** A press on a type's own panel: a key, a step, a pad. */
export const playPanel: Mode<Input> = {
  name: 'play-panel',
  enter(_, { bench, view, control: pressed, pointer: start }) {
    const actions = panelActions(bench, view.placed.peek().node.id);
    let [control, last] = [pressed, start.point];
    control.press?.(actions, toPanel(view.placed.peek(), start.point));

    /** Tells whether another control is at the point, and has been pressed. */
    const glideTo = (point: Point): boolean => {
      const placed = view.placed.peek();
      const under = controlAt(bench, placed, point);
      if (!under?.glides || under.label === control.label) return false;
      control.release?.(actions);
      control = under;
      control.press?.(actions, toPanel(placed, point));
      return true;
    };

    return {
      pointerMove({ point, dragged }) {
        const strides = control.glides
          ? Math.min(Math.ceil(distance(last, point) / STRIDE), MOST_STRIDES)
          : 0;
        let isNew = false;
        for (let stride = 1; stride <= strides; stride++)
          isNew = glideTo(between(last, point, stride / strides));
        last = point;
        if (dragged && !isNew) control.drag?.(actions, toPanel(view.placed.peek(), point));
      },
      exit: () => control.release?.(actions),
    };
  },
};
