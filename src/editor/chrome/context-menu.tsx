import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Editor } from '../editor.ts';
import type { ActionContext, MenuItem } from '../extension.ts';
import { formatKeys } from '../input/keys.ts';
import { Menu, type MenuRow } from './menu.tsx';
import { menuItems, offered } from './menu-items.ts';

function rowOf(item: MenuItem, context: ActionContext): MenuRow {
  const { label, section, keys, items } = item;
  return {
    label,
    section,
    hint: keys?.[0] && formatKeys(keys[0]),
    checked: item.checked?.(context),
    run: () => context.editor.attempt(() => item.run?.(context)),
    submenu: items && (() => offered(items, context).map((inner) => rowOf(inner, context))),
  };
}

function OpenMenu({ context }: { context: ActionContext }): JSX.Element {
  const { editor } = context;
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const [{ rows, screen }] = useState(() => {
    let found: MenuRow[] = [];
    editor.attempt(() => {
      found = menuItems(context).map((item) => rowOf(item, context));
    });
    return { rows: found, screen: editor.view.toScreen(context.point) };
  });

  const close = (returnsFocus: boolean): void => {
    editor.menu.value = undefined;
    if (returnsFocus) editor.surface.peek()?.focus();
  };
  useLayoutEffect(() => {
    if (rows.length === 0) close(false);
  }, []);

  return (
    <>
      <div
        ref={setAnchor}
        style={{ position: 'absolute', left: `${screen.x + 1}px`, top: `${screen.y + 1}px` }}
      />
      {anchor && rows.length > 0 && (
        <Menu label="Canvas" rows={rows} anchor={anchor} side="beside" focus="menu" onClose={close} />
      )}
    </>
  );
}

export function ContextMenu({ editor }: { editor: Editor }): JSX.Element | null {
  const context = editor.menu.value;
  return context ? <OpenMenu key={context} context={context} /> : null;
}
