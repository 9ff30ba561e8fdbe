import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';
import { MENU_STYLES } from './styles.ts';

const EDGE = 6;
/** Long enough for the pointer to cross a neighbour on its way into a submenu. */
const HOVER_DELAY_MS = 150;

/** One row of a `Menu`, ready to be shown. */
export interface MenuRow {
  readonly label: string;
  /** Shown faintly at the right, such as a shortcut. */
  readonly hint?: string;
  /** A line divides neighbours whose sections differ. */
  readonly section?: string;
  readonly checked?: boolean;
  run?(): unknown;
  submenu?(): readonly MenuRow[];
}

export interface MenuProps {
  readonly label: string;
  readonly rows: readonly MenuRow[];
  /** The element that it opens at. A press on it does not dismiss the menu. */
  readonly anchor: Element;
  readonly side: 'beside' | 'below';
  /** Which takes the focus: the menu, its first row, or neither while the pointer only hovers. */
  readonly focus: 'menu' | 'row' | 'none';
  /** `returnsFocus` is false if the user has turned to something else on the page. */
  onClose(returnsFocus: boolean): void;
}

/** On its side of the anchor, on the other if there is no room, and always within the window. */
function place(menu: HTMLElement, anchor: DOMRect, side: MenuProps['side']): void {
  menu.showPopover();
  const { offsetWidth: width, offsetHeight: height } = menu;
  const beside = anchor.right + width + EDGE > innerWidth ? anchor.left - width : anchor.right;
  // A submenu is raised by its padding, so that its first row is level with the row that opened it.
  const [left, top] =
    side === 'below' ? [anchor.left, anchor.bottom + 4] : [beside, anchor.top - (anchor.height && 5)];
  menu.style.left = `${Math.max(EDGE, left)}px`;
  menu.style.top = `${Math.max(EDGE, Math.min(top, innerHeight - height - EDGE))}px`;
}

/** Where a key takes the focus, as an index for `at`. A letter goes to the next row that starts with it. */
function rowAfterKey(rows: readonly MenuRow[], current: number, key: string): number | undefined {
  const following = rows.map((_, step) => (current + 1 + step) % rows.length);
  if (/^\S$/.test(key))
    return following.find((index) => rows[index]?.label.toLowerCase().startsWith(key.toLowerCase()));
  return { ArrowDown: following[0], ArrowUp: Math.max(current, 0) - 1, Home: 0, End: -1 }[key];
}

function Level({
  label,
  rows,
  anchor,
  side,
  focus,
  onClose,
  onBack,
}: MenuProps & { onBack?(): void }): JSX.Element {
  const menu = useRef<HTMLDivElement>(null);
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined);
  const [open, setOpen] = useState<{ index: number; focus: MenuProps['focus'] }>();
  const buttons = (): HTMLElement[] => [
    ...(menu.current?.querySelectorAll<HTMLElement>(':scope > button') ?? []),
  ];

  useLayoutEffect(() => {
    if (menu.current) place(menu.current, anchor.getBoundingClientRect(), side);
    return () => clearTimeout(hover.current);
  }, []);
  useLayoutEffect(() => {
    if (focus !== 'none') (focus === 'row' ? buttons()[0] : menu.current)?.focus();
  }, [focus]);

  function choose(row: MenuRow, index: number): void {
    clearTimeout(hover.current);
    if (row.submenu) setOpen({ index, focus: 'row' });
    else {
      onClose(true);
      row.run?.();
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    const { key, target } = event;
    const current = target instanceof HTMLElement ? buttons().indexOf(target) : -1;
    const next = rowAfterKey(rows, current, key);
    if (next !== undefined) {
      setOpen(undefined);
      buttons().at(next)?.focus();
    } else if (key === 'ArrowRight' && rows[current]?.submenu) setOpen({ index: current, focus: 'row' });
    else if (onBack && (key === 'ArrowLeft' || key === 'Escape')) onBack();
    else if (key === 'Escape' || key === 'Tab') onClose(true);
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
      onContextMenu={(event) => event.preventDefault()}
      onPointerLeave={() => clearTimeout(hover.current)}
    >
      {rows.map((row, index) => {
        const role =
          row.checked === undefined
            ? ({ role: 'menuitem' } as const)
            : ({ role: 'menuitemcheckbox', 'aria-checked': row.checked } as const);
        const opener = open?.index === index ? buttons()[index] : undefined;
        return (
          <Fragment key={index}>
            {index > 0 && row.section !== rows[index - 1]?.section && <hr />}
            <button
              type="button"
              {...role}
              tabIndex={-1}
              aria-haspopup={row.submenu && 'menu'}
              aria-expanded={row.submenu && opener !== undefined}
              onClick={() => choose(row, index)}
              onPointerLeave={() => clearTimeout(hover.current)}
              onPointerMove={({ currentTarget, pointerType }) => {
                if (pointerType === 'touch') return;
                currentTarget.focus();
                clearTimeout(hover.current);
                hover.current = setTimeout(() => setOpen({ index, focus: 'none' }), HOVER_DELAY_MS);
              }}
            >
              <span>{row.label}</span>
              {row.hint && (
                <span class="ink-keys" aria-hidden="true">
                  {row.hint}
                </span>
              )}
              {row.checked && <Icon name="check" />}
              {row.submenu && <Icon name="submenu" />}
            </button>
            {open && opener && row.submenu && (
              <Level
                label={row.label}
                rows={row.submenu()}
                anchor={opener}
                side="beside"
                focus={open.focus}
                onClose={onClose}
                onBack={() => {
                  setOpen(undefined);
                  opener.focus();
                }}
              />
            )}
          </Fragment>
        );
      })}
    </div>
  );
}

/** A pop-up menu with submenus, after the WAI-ARIA menu pattern. It is open for as long as it is mounted. */
export function Menu(props: MenuProps): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const dismiss = (event: Event): void => {
      if (!event.composedPath().some((target) => target === root.current || target === props.anchor))
        props.onClose(false);
    };
    for (const type of ['pointerdown', 'wheel', 'resize'])
      addEventListener(type, dismiss, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  return (
    <div ref={root} style={{ display: 'contents' }}>
      <style>{MENU_STYLES}</style>
      <Level {...props} />
    </div>
  );
}
