import { type Figure, figure } from '../../../drawing/figure.ts';
import type { Box, Point } from '../../../graph/svg/geometry.ts';
import { formatClock } from '../../../graph/values/format-clock.ts';
import type { Display, Panel, PanelActions } from '../../panel.ts';
import { well } from '../display/plot.ts';

const SCREEN_HEIGHT = 108;
const BUTTON = 20;
const ROW = SCREEN_HEIGHT + 4;
const SEEK_STEP = 0.02;
const LONGEST_NAME = 30;

const screenBox = (width: number): Box => ({ x: 0, y: 0, width, height: SCREEN_HEIGHT });
const buttonBox = (index: number): Box => ({
  x: index * (BUTTON + 4),
  y: ROW,
  width: BUTTON,
  height: BUTTON,
});

function barBox(width: number): Box {
  const { x } = buttonBox(2);
  return { x, y: ROW, width: width - x, height: BUTTON };
}

const glyph = ({ x, y }: Box, outline: string): Figure =>
  figure('path', { class: 'ink-trace', d: `M${x + 6} ${y + 6}${outline}` });

const centred = ({ x, y, width, height }: Box, text: string): Figure =>
  figure(
    'text',
    { class: 'ink-small', x: x + width / 2, y: y + height / 2 + 3, 'text-anchor': 'middle' },
    text,
  );

function progressOf(display: Display | undefined): { time: number; length: number; paused: boolean } {
  const read = (name: string): number => display?.values[name]?.[0] ?? 0;
  return { time: read('time'), length: read('length'), paused: read('paused') === 1 };
}

const send = (actions: PanelActions<{ file: string }>, name: string, value: number): void =>
  actions.send({ type: 'set', name, value });

/** A screen for a video's picture or else the file's name, over transport controls. */
export const mediaPanel: Panel<{ file: string }> = {
  width: 192,
  height: ROW + BUTTON,

  draw({ width, params: { file } }) {
    const name = file.length > LONGEST_NAME ? `…${file.slice(1 - LONGEST_NAME)}` : file;
    return [
      ...[screenBox(width), buttonBox(0), buttonBox(1), barBox(width)].map(well),
      centred(screenBox(width), name || 'No file'),
      glyph(buttonBox(0), 'v8m8 0v-8l-6 4z'),
      glyph(buttonBox(1), 'v8l8-4z'),
    ];
  },

  animate({ width, display }) {
    const { time, length, paused } = progressOf(display);
    const bar = barBox(width);
    const screen = screenBox(width);
    return [
      ...(display.picture ? [well(screen), figure('image', { ...screen, href: display.picture })] : []),
      ...(paused ? [] : [well(buttonBox(1)), glyph(buttonBox(1), 'm1.5 0v8m5 0v-8')]),
      figure('rect', {
        class: 'ink-area',
        ...bar,
        width: length > 0 ? (bar.width * time) / length : 0,
        rx: 3,
      }),
      centred(bar, length > 0 ? `${formatClock(time)} / ${formatClock(length)}` : formatClock(time)),
    ];
  },

  controls({ width }) {
    const bar = barBox(width);
    const seek = (actions: PanelActions<{ file: string }>, { x }: Point): void =>
      send(actions, 'position', (x - bar.x) / bar.width);
    return [
      { label: 'Rewind', box: buttonBox(0), press: (actions) => send(actions, 'position', 0) },
      { label: 'Pause or resume', box: buttonBox(1), press: (actions) => send(actions, 'toggle', 1) },
      {
        label: 'Position',
        box: bar,
        press: seek,
        drag: seek,
        step: (actions, direction) => send(actions, 'skip', direction * SEEK_STEP),
      },
    ];
  },
};
