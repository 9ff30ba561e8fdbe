import { DEFAULT_FONT_SIZE } from '../../../graph/svg/shapes/length.ts';
import { ROOT_MARK } from '../../safety/css.ts';
import type { Size } from '../editor.ts';

/**
 * Each unit that depends on the root's font, with an invisible CSS property that we set to one such unit in
 * order to measure it.
 */
const GAUGES = Object.entries({
  em: 'scroll-margin-top',
  ex: 'scroll-margin-right',
  ch: 'scroll-margin-bottom',
  lh: 'scroll-margin-left',
  cap: 'scroll-padding-top',
  ic: 'scroll-padding-right',
});

/** In the root's own font size, `rem` is the browser's default. */
export const ROOT_UNIT_STYLES = `
  [${ROOT_MARK}] {
    ${GAUGES.map(([unit, property]) => `${property}: 1${unit} !important;`).join(' ')}
    --ink-rem: ${DEFAULT_FONT_SIZE}px;
  }
  [${ROOT_MARK}] > * { --ink-rem: var(--ink-root-font-size); }`;

// The lookbehind keeps digits inside a name, or in base64, from being taken for a length.
const NUMBER = String.raw`(?<![\w.#+/]|[\w#.]-)(\d*\.?\d+)`;
const LENGTH = new RegExp(
  String.raw`${NUMBER}(?:(r(?:em|ex|ch|lh|cap|ic))|(?:[sld]?v|cq)(w|h|i|b|min|max))(?![\w-])`,
  'gi',
);
const REM_LENGTH = new RegExp(String.raw`${NUMBER}rem\b`, 'gi');
const FONT_DECLARATION = /font(?:-size)?\s*:[^;{}]*/gi;

const byVariable = (css: string): string => css.replace(REM_LENGTH, 'calc($1 * var(--ink-rem))');

/** Units such as `rem` and `vw` would refer to the host page, so they are respelled in the file's own pixels. */
export class RootUnits {
  readonly #pixels = new Map<string, number>();
  /** What each unit came to when it was last respelled. */
  readonly #used = new Map<string, number>();

  /** An attribute's value, or for `style` any CSS. */
  adapt(name: string, value: string): string {
    if (value.search(LENGTH) < 0) return value;
    const text = name === 'font-size' ? byVariable(value) : value.replace(FONT_DECLARATION, byVariable);
    return text.replace(LENGTH, (_, number: string, ofFont: string | undefined, side: string) => {
      const unit = (ofFont ?? `v${side}`).toLowerCase();
      const pixels = this.#pixels.get(unit) ?? 0;
      this.#used.set(unit, pixels);
      return `${Number(number) * pixels}px`;
    });
  }

  /** Measures the drawn root, and tells whether something that `adapt` gave is now out of date. */
  learn(stage: SVGSVGElement, { width, height }: Size): boolean {
    const root = stage.firstElementChild;
    if (!root) return false;
    const style = getComputedStyle(root);
    for (const [unit, property] of GAUGES)
      this.#pixels.set(`r${unit}`, Number.parseFloat(style.getPropertyValue(property)) || DEFAULT_FONT_SIZE);
    const [min, max] = [Math.min(width, height), Math.max(width, height)];
    for (const [side, length] of Object.entries({ w: width, i: width, h: height, b: height, min, max }))
      this.#pixels.set(`v${side}`, length / 100);
    stage.style.setProperty('--ink-root-font-size', `${this.#pixels.get('rem')}px`);
    const isStale = [...this.#used].some(([unit, pixels]) => this.#pixels.get(unit) !== pixels);
    if (isStale) this.#used.clear();
    return isStale;
  }
}
