import { closest, localName, type SvgElement } from '../../graph/svg/tree.ts';
import { clipboardCommands } from './clipboard/system.ts';
import { addCommands } from './commands/add.ts';
import { alignCommands, orderCommands } from './commands/arrange.ts';
import {
  cancel,
  deselect,
  nudges,
  optimize,
  redo,
  remove,
  retype,
  selectAll,
  selectionSteps,
  typeInSelected,
  undo,
} from './commands/edit.ts';
import { group, ungroup } from './commands/group.ts';
import { fitPage } from './commands/page.ts';
import { settingItems, viewCommands } from './commands/view.ts';
import type { EditorOptions } from './editor.ts';
import type { AnimationType, Extension, MenuItem, Shape } from './extension.ts';
import { add } from './modes/add.ts';
import { boxSelect } from './modes/box-select.tsx';
import { editText } from './modes/edit-text.tsx';
import { move } from './modes/move.ts';
import { imageShape, rectShape } from './shapes/boxes.ts';
import { circleShape, ellipseShape } from './shapes/ellipses.ts';
import { lineShape, polygonShape, polylineShape } from './shapes/lines.ts';
import { groupShape, opaqueShape, textShape, viewportShape } from './shapes/others.ts';
import { pathShape } from './shapes/path.ts';

/** The built-in shapes by name. Spread one to build on it. */
export const shapes = {
  rect: rectShape,
  circle: circleShape,
  ellipse: ellipseShape,
  line: lineShape,
  polyline: polylineShape,
  polygon: polygonShape,
  path: pathShape,
  text: textShape,
  image: imageShape,
  group: groupShape,
  svg: viewportShape,
  use: opaqueShape,
} as const satisfies Record<string, Shape>;

export const defaultAddItems: readonly MenuItem[] = addCommands;

export const defaultActions: readonly MenuItem[] = [
  retype,
  optimize,
  ...clipboardCommands,
  remove,
  group,
  ungroup,
  { label: 'Order', section: 'structure', items: orderCommands },
  { label: 'Align', section: 'structure', items: alignCommands },
  selectAll,
  { label: 'View', section: 'view', items: [...viewCommands, fitPage] },
  { label: 'Options', section: 'view', items: settingItems },
];

const isPainted = (element: SvgElement): boolean => localName(element) !== 'image';

export const defaultAnimations: readonly AnimationType[] = [
  {
    label: 'Fill',
    attribute: 'fill',
    input: 'color',
    when: (element) => isPainted(element) && localName(element) !== 'line',
  },
  { label: 'Stroke', attribute: 'stroke', input: 'color', when: isPainted },
  { label: 'Dash offset', attribute: 'stroke-dashoffset', input: 'number', when: isPainted },
  { label: 'Shape', attribute: 'd', input: 'path', when: (element) => localName(element) === 'path' },
];

/** All that the editor does by itself is an extension like any other. */
export const builtIns = (options: EditorOptions): Extension => ({
  shapes: options.shapes ?? Object.values(shapes),
  addItems: options.addItems ?? defaultAddItems,
  actions: options.actions ?? defaultActions,
  animations: options.animations ?? defaultAnimations,
  modes: [move, boxSelect, add, editText],
  commands: [
    cancel,
    undo,
    redo,
    ...clipboardCommands,
    remove,
    selectAll,
    deselect,
    ...selectionSteps,
    ...nudges,
    group,
    ungroup,
    ...orderCommands,
    ...alignCommands,
    retype,
    optimize,
    ...viewCommands,
    fitPage,
    ...addCommands,
  ],
  onDoubleClick({ hit }, editor) {
    const isSelected = closest(hit?.element, (element) => editor.selection.value.has(element));
    return isSelected !== undefined && typeInSelected(editor, hit?.element);
  },
});
