import { anchorAt } from '../canvas/handles.ts';
import { addCommands } from '../commands/add.ts';
import { cancel } from '../commands/edit.ts';
import type { ActionContext, MenuItem } from '../extension.ts';

/** The items that are on offer, without the submenus that have none. */
export function offered(items: MenuItem['items'] = [], context: ActionContext): MenuItem[] {
  return (typeof items === 'function' ? items(context) : items).filter(
    (item) => (item.when?.(context) ?? true) && (!item.items || offered(item.items, context).length > 0),
  );
}

/** The context menu: a gesture's own commands, or else the extensions' actions, "Add", and the built-in actions. */
export function menuItems(context: ActionContext): MenuItem[] {
  const { editor, hit } = context;
  const gesture = editor.gesture.value;
  if (gesture) return offered([...(gesture.commands ?? []), cancel], context);
  const actions = editor.extensions.map((extension) => extension.actions ?? []);
  const addItems = editor.extensions.flatMap((extension) => extension.addItems ?? []);
  const items = [
    ...(anchorAt(editor, hit)?.actions?.() ?? []),
    ...actions.slice(0, -1).flat(),
    {
      label: addItems.every((item) => addCommands.some((command) => command === item)) ? 'Add shape' : 'Add',
      section: 'add',
      items: addItems,
    },
    ...actions.slice(-1).flat(),
  ];
  return offered(items, context);
}
