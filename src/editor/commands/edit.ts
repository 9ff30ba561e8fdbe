import type { Point } from '../../../graph/svg/geometry.ts';
import { optimizePath } from '../../../graph/svg/shapes/path-edit.ts';
import { localName, type SvgElement, walk } from '../../../graph/svg/tree.ts';
import { beginMove } from '../artwork/transform.ts';
import { soleSelected } from '../canvas/handles.ts';
import type { Editor } from '../editor.ts';
import type { ActionContext, Command } from '../extension.ts';
import { onScreen } from '../modes/add.ts';
import { editText } from '../modes/edit-text.tsx';
import { outermost, selectableIn, selectedArtwork } from '../selection.ts';

export const hasSelection = ({ editor }: ActionContext): boolean => editor.selection.value.size > 0;

/** Deletes elements as the user would, with their shapes' `onRemove` hooks, in one undo step. */
export function removeElements(editor: Editor, elements: Iterable<SvgElement>): void {
  editor.edit((transaction) => {
    for (const element of outermost(elements)) {
      walk(element, (inner) => {
        const shape = editor.shapeOf(inner);
        if (editor.document.contains(inner)) shape?.onRemove?.(inner, transaction, editor);
        return !shape?.claimed;
      });
      transaction.remove(element);
    }
  });
}

export const undo: Command = {
  id: 'undo',
  label: 'Undo',
  keys: ['Mod+Z'],
  duringGesture: true,
  run: ({ editor }) => editor.undo(),
};

export const redo: Command = {
  id: 'redo',
  label: 'Redo',
  keys: ['Mod+Shift+Z', 'Mod+Y'],
  run: ({ editor }) => editor.redo(),
};

export const cancel: Command = {
  id: 'cancel',
  label: 'Cancel',
  keys: ['Escape'],
  duringGesture: true,
  when: ({ editor }) => editor.gesture.value !== undefined,
  run: ({ editor }) => editor.cancel(),
};

export const remove: Command = {
  id: 'delete',
  label: 'Delete',
  section: 'clipboard',
  keys: ['Delete', 'Backspace'],
  when: (context) => hasSelection(context) && context.editor.allows('remove'),
  run: ({ editor }) => removeElements(editor, editor.selection.value),
};

const maySelect = ({ editor }: ActionContext): boolean => editor.allows('select');

const drawnElements = (editor: Editor): SvgElement[] =>
  selectableIn(editor).filter((element) => editor.boundsOf(element));

export const selectAll: Command = {
  id: 'select-all',
  label: 'Select all',
  section: 'view',
  keys: ['Mod+A'],
  when: maySelect,
  run: ({ editor }) => editor.select(drawnElements(editor)),
};

export const deselect: Command = {
  id: 'deselect',
  label: 'Select nothing',
  keys: ['Escape'],
  when: (context) => hasSelection(context) && maySelect(context),
  run({ editor }) {
    if (editor.detail.value) editor.detail.value = undefined;
    else editor.select([]);
  },
};

const stepSelection = (name: string, key: string, step: number): Command => ({
  id: `select-${name}`,
  label: `Select ${name}`,
  keys: [key],
  when: maySelect,
  run({ editor }) {
    const all = drawnElements(editor);
    const current = all.findIndex((element) => editor.selection.value.has(element));
    const next = all.at(current < 0 ? Math.min(step, 0) : (current + step) % all.length);
    if (next) editor.select([next]);
  },
});

export const selectionSteps = [
  stepSelection('next', 'Alt+ArrowDown', 1),
  stepSelection('previous', 'Alt+ArrowUp', -1),
];

const DIRECTIONS: Record<string, Point> = {
  Left: { x: -1, y: 0 },
  Right: { x: 1, y: 0 },
  Up: { x: 0, y: -1 },
  Down: { x: 0, y: 1 },
};

export const nudges = [1, 10].flatMap((steps) =>
  Object.entries(DIRECTIONS).map(
    ([name, { x, y }]): Command => ({
      id: `nudge-${name.toLowerCase()}${steps > 1 ? '-far' : ''}`,
      label: `Nudge ${name.toLowerCase()}${steps > 1 ? ' by ten' : ''}`,
      keys: [`${steps > 1 ? 'Shift+' : ''}Arrow${name}`],
      when: (context) => hasSelection(context) && context.editor.allows('move'),
      run({ editor }) {
        // One unit, unless the view is so close that this would be a leap.
        const step =
          steps * (editor.settings.value.snap || (onScreen(editor, 50) < 1 ? onScreen(editor, 1) : 1));
        const drag = beginMove(editor, editor.selection.value);
        editor.edit((transaction) => drag(transaction, { x: x * step, y: y * step }), 'nudge');
      },
    }),
  ),
);

const selectedPaths = (editor: Editor): SvgElement[] =>
  selectedArtwork(editor).filter((element) => localName(element) === 'path');

export const optimize: Command = {
  id: 'optimize',
  label: 'Optimize',
  section: 'shape',
  when: ({ editor }) => selectedPaths(editor).length > 0,
  run({ editor }) {
    let saved = 0;
    editor.edit((transaction) => {
      for (const path of selectedPaths(editor)) {
        const { d = '' } = path.attributes;
        const shorter = optimizePath(d);
        saved += d.length - shorter.length;
        if (shorter !== d) transaction.set(path, { d: shorter });
      }
    });
    editor.notice.value =
      saved > 0 ? `The path data is ${saved} characters shorter.` : 'The path data cannot be made shorter.';
  },
};

function selectedText(editor: Editor): SvgElement | undefined {
  const element = soleSelected(editor);
  return element && localName(element) === 'text' ? element : undefined;
}

/** Starts typing in the selected text, if that is what is selected. */
export function typeInSelected(editor: Editor, span?: SvgElement): boolean {
  const element = selectedText(editor);
  if (element) editor.enter(editText, { element, span });
  return element !== undefined;
}

export const retype: Command = {
  id: 'edit-text',
  label: 'Edit text',
  section: 'shape',
  keys: ['Enter', 'F2'],
  when: ({ editor }) => selectedText(editor) !== undefined,
  run: ({ editor }) => typeInSelected(editor),
};
