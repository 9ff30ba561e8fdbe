import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Editor } from '../editor.ts';
import type { ActionContext, MenuItem } from '../extension.ts';
import { formatKeys } from '../input/keys.ts';
import { Icon } from './icon.tsx';
import { menuItems, offered } from './menu-items.ts';

const EDGE = 6;
/** Long enough for the pointer to cross a neighbour on its way into a submenu. */
const HOVER_DELAY_MS = 150;

/** Beside its opener, on the other side if there is no room, and always within the window. */
function place(menu: HTMLElement): void {
  const opener = menu.previousElementSibling?.getBoundingClientRect();
  if (!opener) return;
  menu.showPopover();
  const { offsetWidth, offsetHeight } = menu;
  const left = opener.right + offsetWidth + EDGE > innerWidth ? opener.left - offsetWidth : opener.right;
  menu.style.left = `${Math.max(EDGE, left)}px`;
  menu.style.top = `${Math.max(EDGE, Math.min(opener.top - (opener.height && 5), innerHeight - offsetHeight - EDGE))}px`;
}

interface MenuProps {
  readonly label: string;
  readonly items: readonly MenuItem[];
  readonly context: ActionContext;
  /** Which takes the focus: the menu, its first item, or neither while the pointer only hovers. */
  readonly focus: 'menu' | 'item' | 'none';
  onBack?(): void;
}

function Menu({ label, items, context, focus, onBack }: MenuProps): JSX.Element {
  const menu = useRef<HTMLDivElement>(null);
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined);
  const [open, setOpen] = useState<{ index: number; focus: MenuProps['focus'] }>();
  const buttons = (): HTMLElement[] => [
    ...(menu.current?.querySelectorAll<HTMLElement>(':scope > button') ?? []),
  ];

  useLayoutEffect(() => {
    if (menu.current) place(menu.current);
    return () => clearTimeout(hover.current);
  }, []);
  useLayoutEffect(() => {
    if (focus !== 'none') (focus === 'item' ? buttons()[0] : menu.current)?.focus();
  }, [focus]);

  function choose(item: MenuItem, index: number): void {
    clearTimeout(hover.current);
    if (item.items) setOpen({ index, focus: 'item' });
    else {
      close(context.editor);
      context.editor.attempt(() => item.run?.(context));
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    const { key } = event;
    const all = buttons();
    const current = event.target instanceof HTMLElement ? all.indexOf(event.target) : -1;
    const startsWithKey = (index: number): boolean =>
      items[index]?.label.toLowerCase().startsWith(key.toLowerCase()) ?? false;
    const following = all.map((_, step) => (current + 1 + step) % all.length);
    const moves: Record<string, number | undefined> = {
      ArrowDown: following[0],
      ArrowUp: Math.max(current, 0) - 1,
      Home: 0,
      End: -1,
    };
    const next = moves[key] ?? (/^\S$/.test(key) ? following.find(startsWithKey) : undefined);

    if (next !== undefined) {
      setOpen(undefined);
      all.at(next)?.focus();
    } else if (key === 'ArrowRight' && items[current]?.items) setOpen({ index: current, focus: 'item' });
    else if (onBack && (key === 'ArrowLeft' || key === 'Escape')) onBack();
    else if (key === 'Escape' || key === 'Tab') close(context.editor);
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={menu}
      class="ink-menu"
      role="menu"
      aria-label={label}
      popover="manual"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onPointerLeave={() => clearTimeout(hover.current)}
    >
      {items.map((item, index) => {
        const checked = item.checked?.(context);
        const role =
          checked === undefined
            ? ({ role: 'menuitem' } as const)
            : ({ role: 'menuitemcheckbox', 'aria-checked': checked } as const);
        const isOpen = open?.index === index && item.items !== undefined;
        return (
          <Fragment key={index}>
            {index > 0 && item.section !== items[index - 1]?.section && <hr />}
            <button
              type="button"
              {...role}
              tabIndex={-1}
              aria-haspopup={item.items && 'menu'}
              aria-expanded={item.items && isOpen}
              onClick={() => choose(item, index)}
              onPointerLeave={() => clearTimeout(hover.current)}
              onPointerMove={({ currentTarget, pointerType }) => {
                if (pointerType === 'touch') return;
                currentTarget.focus();
                clearTimeout(hover.current);
                hover.current = setTimeout(() => setOpen({ index, focus: 'none' }), HOVER_DELAY_MS);
              }}
            >
              <span>{item.label}</span>
              {item.keys?.[0] && (
                <span class="ink-keys" aria-hidden="true">
                  {formatKeys(item.keys[0])}
                </span>
              )}
              {checked && <Icon name="check" />}
              {item.items && <Icon name="submenu" />}
            </button>
            {isOpen && (
              <Menu
                label={item.label}
                items={offered(item.items, context)}
                context={context}
                focus={open.focus}
                onBack={() => {
                  setOpen(undefined);
                  buttons()[index]?.focus();
                }}
              />
            )}
          </Fragment>
        );
      })}
    </div>
  );
}

function close(editor: Editor): void {
  editor.menu.value = undefined;
  editor.surface.peek()?.focus();
}

function OpenMenu({ context }: { context: ActionContext }): JSX.Element | null {
  const { editor } = context;
  const root = useRef<HTMLDivElement>(null);
  const [{ items, screen }] = useState(() => {
    let found: MenuItem[] = [];
    editor.attempt(() => {
      found = menuItems(context);
    });
    return { items: found, screen: editor.view.toScreen(context.point) };
  });

  useLayoutEffect(() => {
    const listening = new AbortController();
    const dismiss = (event: Event): void => {
      if (root.current && event.composedPath().includes(root.current)) return;
      editor.menu.value = undefined;
    };
    for (const type of ['pointerdown', 'wheel', 'resize'])
      addEventListener(type, dismiss, { capture: true, signal: listening.signal });
    if (items.length === 0) editor.menu.value = undefined;
    return () => listening.abort();
  }, []);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: this only keeps the browser's own menu away
    <div ref={root} onContextMenu={(event) => event.preventDefault()}>
      <div style={{ position: 'absolute', left: `${screen.x + 1}px`, top: `${screen.y + 1}px` }} />
      {items.length > 0 && <Menu label="Canvas" items={items} context={context} focus="menu" />}
    </div>
  );
}

export function ContextMenu({ editor }: { editor: Editor }): JSX.Element | null {
  const context = editor.menu.value;
  return context ? <OpenMenu key={context} context={context} /> : null;
}
