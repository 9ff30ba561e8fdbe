import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Action } from '../notices/notices.ts';
import { Button, type ButtonProps } from './button.tsx';

export interface MenuEntry extends Action {
  /** Its shortcut, as the user reads it. */
  readonly hint?: string;
}

export interface MenuButtonProps extends Pick<ButtonProps, 'label' | 'icon' | 'iconOnly'> {
  /** Called as the menu opens. A line divides the groups. */
  groups(): Promise<MenuEntry[][]>;
}

export function MenuButton({ groups, ...button }: MenuButtonProps): JSX.Element {
  const shown = useSignal<MenuEntry[][]>();
  const box = useRef<HTMLDivElement>(null);
  const items = (): HTMLElement[] => [
    ...(box.current?.querySelectorAll<HTMLElement>('[role=menuitem]') ?? []),
  ];
  useLayoutEffect(() => items()[0]?.focus(), [shown.value]);

  const close = (): void => {
    box.current?.querySelector('button')?.focus();
    shown.value = undefined;
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const all = items();
    const at = all.indexOf(event.target as HTMLElement);
    const next = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined && event.key !== 'Escape') return;
    event.preventDefault();
    if (next === undefined) close();
    else all.at(next)?.focus();
  };

  const onFocusOut = ({ relatedTarget }: FocusEvent): void => {
    if (!box.current?.contains(relatedTarget as Node | null)) shown.value = undefined;
  };

  const renderEntry = ({ label, hint, run }: MenuEntry): JSX.Element => (
    <button
      type="button"
      role="menuitem"
      tabIndex={-1}
      data-hint={hint}
      aria-label={label}
      onClick={() => {
        close();
        run();
      }}
    >
      <span>{label}</span>
    </button>
  );

  return (
    <div class="ink-app-menu-box" ref={box} onFocusOut={onFocusOut}>
      <Button
        {...button}
        aria-haspopup="menu"
        aria-expanded={shown.value !== undefined}
        onClick={async () => {
          shown.value = shown.value ? undefined : await groups();
        }}
      />
      {shown.value && (
        <div
          class="ink-app-menu"
          role="menu"
          aria-label={button.label}
          onKeyDown={onKeyDown}
          // Safari gives a clicked button no focus, so the menu would close before the click.
          onMouseDown={(event) => event.preventDefault()}
        >
          {shown.value
            .filter((entries) => entries.length > 0)
            .flatMap((entries, index) => [index > 0 && <hr />, ...entries.map(renderEntry)])}
        </div>
      )}
    </div>
  );
}
