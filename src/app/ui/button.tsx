import type { ComponentProps, JSX } from 'preact';
import { type AppIconName, Icon } from './icon.tsx';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'label' | 'icon' | 'type' | 'class'> {
  readonly label: string;
  readonly icon?: AppIconName;
  /** `primary` stands out, `plain` has an edge, and `quiet` shows only under the pointer. */
  readonly look?: 'primary' | 'plain' | 'quiet';
  /** When the icon stands alone. The label is then its name for screen readers. */
  readonly iconOnly?: 'always' | 'narrow' | 'cramped';
  readonly submits?: boolean;
}

export function Button({
  label,
  icon,
  look = 'quiet',
  iconOnly,
  submits,
  ...rest
}: ButtonProps): JSX.Element {
  return (
    <button
      type={submits ? 'submit' : 'button'}
      class="ink-app-button"
      data-look={look}
      data-icon-only={iconOnly}
      aria-label={iconOnly && label}
      title={iconOnly && label}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      <span>{label}</span>
    </button>
  );
}
