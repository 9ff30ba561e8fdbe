import type { JSX } from 'preact';

// Lines on a grid of 16.
const ICONS = {
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  open: 'M2 12.5v-9h4l1.5 1.5h5v2M2 12.5l2-5.5h10.5l-2 5.5z',
  save: 'M8 2.5v7.5M5 7l3 3 3-3M2.5 10.5v3h11v-3',
  undo: 'M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 000 7H9',
  play: 'M4.5 2.75v10.5L13 8z',
  stop: 'M3.75 3.75h8.5v8.5h-8.5z',
  record: 'M8 3.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9z',
  examples: 'M2.5 2.5h4.5v4.5H2.5zM9 2.5h4.5v4.5H9zM2.5 9h4.5v4.5H2.5zM9 9h4.5v4.5H9z',
  share:
    'M6.5 9.5l3-3M7 4.5l1.25-1.25a3.18 3.18 0 014.5 4.5L11.5 9M9 11.5l-1.25 1.25a3.18 3.18 0 01-4.5-4.5L4.5 7',
  source: 'M5 4.5L1.5 8 5 11.5M11 4.5L14.5 8 11 11.5M9.25 3l-2.5 10',
  moon: 'M13.5 9.75A5.75 5.75 0 016.25 2.5a5.75 5.75 0 107.25 7.25z',
  close: 'M4 4l8 8M12 4l-8 8',
} as const;

export type AppIconName = keyof typeof ICONS;

export function Icon({ name }: { name: AppIconName }): JSX.Element {
  return (
    <svg class="ink-app-icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}
