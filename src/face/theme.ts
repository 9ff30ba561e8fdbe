import { FONT_FAMILY } from '../../drawing/text-width.ts';
import { type Family, SIGNALS, type Signal } from '../../graph/node-spec.ts';

const TITLE_SIZE = 13;
/** The size at which plain letters are as wide as a title's bold ones. */
export const BOLD_SIZE = TITLE_SIZE * 1.1;
export const TEXT_SIZE = 12;

/** Middle tones, which hold up as a line or a wash on both themes. */
export const FAMILY_COLORS: Record<Family, string> = {
  play: '#e0568f',
  sequence: '#9b6be8',
  source: '#ec7a2e',
  modulation: '#1fa89a',
  filter: '#4487ee',
  effect: '#d2a012',
  mix: '#58a843',
  math: '#7f8ba3',
  display: '#2ba3cc',
  structure: '#a0876d',
};

export const FAMILY_NAMES: Record<Family, string> = {
  play: 'Play',
  sequence: 'Sequence',
  source: 'Sources',
  modulation: 'Modulation',
  filter: 'Filters',
  effect: 'Effects',
  mix: 'Mix and output',
  math: 'Math',
  display: 'Displays',
  structure: 'Structure',
};

const COLORS = {
  canvas: ['#f4f2ed', '#16171c'],
  surface: ['#ffffff', '#21232b'],
  well: ['#ebebee', '#15161b'],
  cell: ['#d3d4da', '#3a3e4a'],
  border: ['#d5d2c9', '#3a3e4a'],
  text: ['#22242b', '#e9e8e4'],
  muted: ['#5a5d66', '#b0b4bf'],
  danger: ['#c2352b', '#ff8a80'],
  audio: ['#3d4150', '#d9dbe3'],
  control: ['#12968a', '#3fd0c0'],
  pitch: ['#8553dd', '#b794ff'],
  gate: ['#dd6b14', '#ffa552'],
} as const satisfies Record<Signal, unknown> & Record<string, readonly [light: string, dark: string]>;

type Color = (name: keyof typeof COLORS) => string;

// Every rule sets both fill and stroke, as a node's own `stroke` would otherwise be inherited.
const paint = (fill: string, stroke = 'none', more = ''): string =>
  `fill:${fill};stroke:${stroke}${more && `;${more}`}`;
const font = (size: number): string => `font-family:${FONT_FAMILY};font-size:${size}px`;
const line = (width: number): string => `stroke-width:${width};stroke-linecap:round;stroke-linejoin:round`;

function rules(color: Color): Record<string, string> {
  return {
    body: paint(color('surface'), 'currentColor', 'stroke-width:1.25'),
    wash: paint('currentColor', 'none', 'fill-opacity:.06'),
    head: paint('currentColor', 'none', 'fill-opacity:.24'),
    title: paint(color('text'), 'none', `${font(TITLE_SIZE)};font-weight:bold`),
    text: paint(color('text'), 'none', font(TEXT_SIZE)),
    label: paint(color('muted'), 'none', font(TEXT_SIZE)),
    small: paint(color('muted'), 'none', font(10)),
    track: paint('none', color('border'), line(2.5)),
    turn: paint('none', 'currentColor', line(2.5)),
    hand: paint('none', color('text'), line(1.5)),
    well: paint(color('well')),
    cell: paint(color('cell')),
    on: paint('currentColor'),
    mark: paint(color('text'), 'none', 'fill-opacity:.22'),
    rule: paint('none', color('border'), line(1)),
    trace: paint('none', 'currentColor', line(1.5)),
    area: paint('currentColor', 'none', 'fill-opacity:.3'),
    ivory: paint('#fbfaf7', '#a9a69d', line(0.75)),
    ebony: paint('#2a2c34', '#2a2c34', line(0.75)),
    hot: paint(color('danger')),
    cable: `fill:none;${line(2)}`,
    poly: 'stroke-width:5',
    delayed: 'stroke-dasharray:1 8',
    ...Object.fromEntries(
      SIGNALS.flatMap((signal) => [
        [signal, `stroke:${color(signal)}`],
        [`${signal}-port`, paint(color(signal), color('surface'), 'stroke-width:1.5')],
      ]),
    ),
    knobport: paint(color('surface'), color('control'), 'stroke-width:1.5'),
    faulty: `stroke:${color('danger')};stroke-dasharray:6 4`,
    bypassed: 'opacity:.45',
  };
}

const sheet = (entries: [string, string][]): string =>
  entries.map(([name, rule]) => `.ink-${name}{${rule}}`).join('\n');

const eitherTheme: Color = (name) => `light-dark(${COLORS[name].join(',')})`;

/** For the page, where `color-scheme` chooses the theme. */
export const screenFaceStyle = (): string =>
  `:where(.ink-stage,.ink-loose,.ink-tip){${sheet(Object.entries(rules(eitherTheme)))}}
.ink-patcher{${SIGNALS.map((signal) => `--ink-${signal}:${eitherTheme(signal)}`).join(';')}}`;

/** For the file. Colours are literal, as drawing programs know no variables. */
export function fileFaceStyle(): string {
  const [light, dark] = [rules((name) => COLORS[name][0]), rules((name) => COLORS[name][1])];
  const differing = Object.entries(dark).filter(([name, rule]) => rule !== light[name]);
  const ground = (theme: 0 | 1): string => `:root[data-inkpatch]{background:${COLORS.canvas[theme]}}`;
  return `${ground(0)}
${sheet(Object.entries(light))}
@media (prefers-color-scheme:dark){
${ground(1)}
${sheet(differing)}
}`;
}
