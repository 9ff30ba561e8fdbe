import type { Settings } from '../editor.ts';
import type { ActionContext, Command, MenuItem } from '../extension.ts';
import { hasSelection } from './edit.ts';

const mayZoom = ({ editor }: ActionContext): boolean => editor.allows('zoom');

const zoom = (id: string, label: string, keys: string[], run: Command['run']): Command => ({
  id,
  label,
  keys,
  run,
  when: mayZoom,
  duringGesture: true,
});

export const viewCommands: readonly Command[] = [
  zoom('zoom-in', 'Zoom in', ['+', '=', 'Mod+=', 'Mod++'], ({ editor }) => editor.view.zoomBy(Math.SQRT2)),
  zoom('zoom-out', 'Zoom out', ['-', 'Mod+-'], ({ editor }) => editor.view.zoomBy(Math.SQRT1_2)),
  zoom('zoom-reset', 'Zoom to 100%', ['Mod+0'], ({ editor: { view } }) =>
    view.zoomBy(1 / view.camera.value.zoom),
  ),
  zoom('fit', 'Fit to view', ['Shift+1'], ({ editor }) => editor.fit()),
  {
    ...zoom('fit-selection', 'Fit to selection', ['Shift+2'], ({ editor }) =>
      editor.fit(editor.selection.value),
    ),
    when: (context) => mayZoom(context) && hasSelection(context),
  },
];

const choice = <Name extends keyof Settings>(label: string, name: Name, value: Settings[Name]): MenuItem => ({
  label,
  section: name,
  checked: ({ editor }) => editor.settings.value[name] === value,
  run: ({ editor }) => editor.configure({ [name]: value }),
});

export const settingItems: readonly MenuItem[] = [
  choice('No snapping', 'snap', 0),
  choice('Snap to integers', 'snap', 1),
  ...[5, 10, 20].map((size) => choice(`Snap to a grid of ${size}`, 'snap', size)),
  choice('A box selects what it encloses', 'selectionMode', 'window'),
  choice('A box selects what it crosses', 'selectionMode', 'crossing'),
];
