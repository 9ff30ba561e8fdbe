import type { Mode } from '../../editor/index.ts';

/** A drag outside the canvas, as in the timeline, which follows the pointer itself. Its input runs when it ends. */
export const dragElsewhere: Mode<() => void> = {
  name: 'drag-elsewhere',
  enter: (_, exit) => ({ exit }),
};
