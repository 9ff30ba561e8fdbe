import type { JSX } from 'preact';

/** Strokes on a grid of 16. */
const ICONS = {
  check: 'M3.5 8.5l3 3 6-7',
  submenu: 'M6.5 4.5l3.5 3.5-3.5 3.5',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  close: 'M4.5 4.5l7 7m0-7l-7 7',
  fit: 'M2.5 6V2.5H6m4 0h3.5V6m0 4v3.5H10m-4 0H2.5V10',
  sliders: 'M2.5 5h5m3 0h3m-11 6h2m3 0h6M9 3.2v3.6M6 9.2v3.6',
  play: 'M5 3.5v9l7.5-4.5z',
  pause: 'M5.5 3.5v9m5-9v9',
  select: 'M4 2.5v10l2.8-2.6 1.7 3.8 1.8-.8-1.7-3.7h3.7z',
  'add-rect': 'M2.5 3.5h11v9h-11z',
  'add-circle': 'M2.5 8a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0',
  'add-ellipse': 'M1.5 8a6.5 4 0 1 0 13 0a6.5 4 0 1 0-13 0',
  'add-line': 'M3 13L13 3',
  'add-polyline': 'M2 12l4-7 4 6 4-7',
  'add-polygon': 'M8 2.2l6 4.4-2.3 6.9H4.3L2 6.6z',
  'add-path': 'M2 12C4 0 8 5 8 8s4 8 6-4',
  'add-pencil': 'M2.5 13.5l.8-3.3 7.7-7.7 2.5 2.5-7.7 7.7zM9.5 4l2.5 2.5',
  'add-text': 'M3.5 5V3h9v2M8 3v10m-2 0h4',
  'add-image': 'M2.5 3h11v10h-11zm0 8.5L6 8l3 3 1.5-1.5 3 3M10.5 6h.01',
} as const;

export type IconName = keyof typeof ICONS;

export const isIconName = (name: string): name is IconName => name in ICONS;

export const Icon = ({ name }: { name: IconName }): JSX.Element => (
  <svg class="ink-icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
);

interface IconButtonProps {
  readonly icon: IconName;
  readonly label: string;
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  onClick(): void;
}

export const IconButton = ({ icon, label, pressed, disabled, onClick }: IconButtonProps): JSX.Element => (
  <button
    type="button"
    class="ink-button"
    aria-label={label}
    title={label}
    aria-pressed={pressed}
    disabled={disabled}
    onClick={onClick}
  >
    <Icon name={icon} />
  </button>
);
