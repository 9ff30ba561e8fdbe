import { naturalSize } from '../../../graph/svg/shapes/length.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { RootUnits } from './root-units.ts';

const FONT_DECLARATION = /font(?:-family)?\s*:[^;}]*/gi;

const unquoted = (text: string): string => text.replace(/^["']|["']$/g, '');

/**
 * Two things of a file's do not stay in a shadow root: `rem` would be the host page's, and `@font-face` is
 * ignored. So lengths are respelled, and fonts are given to the page under names that nothing else has.
 */
export class Typography {
  readonly #shadow: ShadowRoot;
  readonly #prefix = `ink-${Math.random().toString(36).slice(2)}-`;
  readonly #faces = new Map<CSSFontFaceRule, FontFace>();
  readonly #units = new RootUnits();
  #families: RegExp | undefined;

  constructor(shadow: ShadowRoot) {
    this.#shadow = shadow;
  }

  /** An attribute's value, or for `style` any CSS, as the canvas needs it. */
  adapt(name: string, value: string): string {
    if (/^(?:data-|id$|class$|href$|d$)/.test(name)) return value;
    const sized = this.#units.adapt(name, value);
    const families = this.#families;
    if (!families) return sized;
    const rename = (text: string): string => text.replace(families, `${this.#prefix}$&`);
    return name === 'font-family' ? rename(sized) : sized.replace(FONT_DECLARATION, rename);
  }

  /** A computed value in the file's own terms. */
  restore(value: string): string {
    return value.replaceAll(this.#prefix, '');
  }

  /** Reads the drawn style sheets, and tells whether `adapt` now gives other results. */
  learn(root: SvgElement, stage: SVGSVGElement): boolean {
    const before = String(this.#families);
    const names = new Set(
      this.#rules().map(({ style }) => this.restore(unquoted(style.getPropertyValue('font-family')))),
    );
    // A font named `#` would match inside `url(#id)`, and renaming it there would make an external address.
    const escaped = [...names]
      .filter((name) => /^[\p{L}\w.]/u.test(name))
      .map((name) => name.replace(/[^\w ]/g, '\\$&'));
    this.#families =
      escaped.length > 0 ? new RegExp(`(?<![\\w-])(?:${escaped.join('|')})(?![\\w-])`, 'gi') : undefined;
    return this.#units.learn(stage, naturalSize(root)) || before !== String(this.#families);
  }

  /** Gives the page the fonts that the drawn style sheets declare, and takes back all others. */
  shareFonts(): void {
    const { fonts } = this.#shadow.ownerDocument;
    const rules = new Set(this.#rules());
    for (const [rule, face] of this.#faces) {
      if (rules.has(rule)) continue;
      fonts.delete(face);
      this.#faces.delete(rule);
    }
    for (const rule of rules) {
      const get = (descriptor: string): string | undefined =>
        rule.style.getPropertyValue(descriptor) || undefined;
      const family = unquoted(get('font-family') ?? '');
      if (this.#faces.has(rule) || !family.startsWith(this.#prefix)) continue;
      const descriptors = {
        weight: get('font-weight'),
        style: get('font-style'),
        unicodeRange: get('unicode-range'),
      };
      const face = new FontFace(family, get('src') ?? '', descriptors);
      this.#faces.set(rule, face);
      fonts.add(face);
    }
  }

  #rules(): CSSFontFaceRule[] {
    return [...this.#shadow.styleSheets].flatMap((sheet) =>
      [...sheet.cssRules].filter((rule) => rule instanceof CSSFontFaceRule),
    );
  }
}
