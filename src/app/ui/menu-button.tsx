import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { Menu, type MenuRow } from '../../editor/chrome/menu.tsx';
import { Button, type ButtonProps } from './button.tsx';

export interface MenuButtonProps extends Pick<ButtonProps, 'label' | 'icon' | 'iconOnly'> {
  /** Called as the menu opens. A line divides the groups. */
  groups(): Promise<MenuRow[][]>;
}

export function MenuButton({ groups, ...button }: MenuButtonProps): JSX.Element {
  const open = useSignal<{ anchor: HTMLElement; rows: MenuRow[] }>();

  const close = (returnsFocus: boolean): void => {
    if (returnsFocus) open.peek()?.anchor.focus();
    open.value = undefined;
  };
  const show = async (anchor: HTMLElement): Promise<void> => {
    const rows = (await groups()).flatMap((group, index) =>
      group.map((row) => ({ ...row, section: `${index}` })),
    );
    open.value = { anchor, rows };
  };

  return (
    <>
      <Button
        {...button}
        aria-haspopup="menu"
        aria-expanded={open.value !== undefined}
        onClick={({ currentTarget }) => (open.value ? close(true) : show(currentTarget))}
      />
      {open.value && <Menu {...open.value} label={button.label} side="below" focus="row" onClose={close} />}
    </>
  );
}
