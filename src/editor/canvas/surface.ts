import { type Box, containsPoint, cornersOf, overlaps } from '../../../graph/svg/geometry.ts';
import { invert, type Matrix, multiply, transformBox, transformPoint } from '../../../graph/svg/matrix.ts';
import type { Surface } from '../editor.ts';
import type { Mirror } from './mirror.ts';
import type { Typography } from './typography.ts';

const MAX_OUTLINE_SAMPLES = 400;

interface IndexedRule {
  readonly rule: CSSStyleRule;
  readonly properties: ReadonlySet<string>;
}

function* styleRules(rules: CSSRuleList): Generator<CSSStyleRule> {
  for (const rule of rules) {
    if (rule instanceof CSSStyleRule) yield rule;
    else if (rule instanceof CSSGroupingRule) yield* styleRules(rule.cssRules);
  }
}

function selects({ selectorText }: CSSStyleRule, dom: Element): boolean {
  try {
    return dom.matches(selectorText);
  } catch {
    // `matches` throws on a selector with a namespace prefix. It is safer to assume that the rule applies.
    return true;
  }
}

/** Measures the mirror. `stage` is the element whose user space is the document's. */
export function createSurface(
  mirror: Mirror,
  stage: SVGSVGElement,
  shadow: ShadowRoot,
  typography: Typography,
): Omit<Surface, 'focus'> {
  // An edit to a `<style>` makes a new sheet, so what was read from one never goes stale.
  const indexes = new WeakMap<CSSStyleSheet, IndexedRule[]>();
  function rulesOf(sheet: CSSStyleSheet): IndexedRule[] {
    const rules =
      indexes.get(sheet) ??
      Array.from(styleRules(sheet.cssRules), (rule) => ({ rule, properties: new Set(rule.style) }));
    indexes.set(sheet, rules);
    return rules;
  }

  function matrixOf(dom: Element | undefined): Matrix | undefined {
    const [toScreen, stageToScreen] = [
      dom instanceof SVGGraphicsElement && dom.getScreenCTM(),
      stage.getScreenCTM(),
    ];
    return toScreen && stageToScreen ? multiply(invert(stageToScreen), toScreen) : undefined;
  }

  function boxOf(dom: Element | undefined): Box | undefined {
    if (!(dom instanceof SVGGraphicsElement)) return undefined;
    const { x, y, width, height } = dom.getBBox();
    return width > 0 || height > 0 ? { x, y, width, height } : undefined;
  }

  function touches(dom: Element | undefined, box: Box): boolean {
    const own = boxOf(dom);
    const matrix = own && matrixOf(dom);
    if (!dom || !matrix || !overlaps(box, transformBox(matrix, own))) return false;
    if (dom instanceof SVGGElement) return [...dom.children].some((child) => touches(child, box));
    if (!(dom instanceof SVGGeometryElement)) return true;

    const inside = transformBox(invert(matrix), box);
    const length = dom.getTotalLength();
    const samples = Math.min(
      Math.ceil((4 * length) / Math.min(inside.width, inside.height)),
      MAX_OUTLINE_SAMPLES,
    );
    for (let sample = 0; sample <= samples; sample++) {
      if (
        containsPoint(box, transformPoint(matrix, dom.getPointAtLength((length * sample) / (samples || 1))))
      )
        return true;
    }
    const filled = getComputedStyle(dom).fill !== 'none';
    return (
      filled && cornersOf(box).some((corner) => dom.isPointInFill(transformPoint(invert(matrix), corner)))
    );
  }

  return {
    domOf: (element) => mirror.domOf(element),
    matrixOf: (element) => matrixOf(mirror.domOf(element)),
    boxOf: (element) => boxOf(mirror.domOf(element)),
    touches: (element, box) => touches(mirror.domOf(element), box),
    styleOf(element, property) {
      const dom = mirror.domOf(element);
      return dom && typography.restore(getComputedStyle(dom).getPropertyValue(property));
    },
    priorityOf(element, property) {
      const dom = mirror.domOf(element);
      if (!dom) return undefined;
      const styles = [...shadow.styleSheets]
        .flatMap(rulesOf)
        .filter(({ rule, properties }) => properties.has(property) && selects(rule, dom))
        .map(({ rule }) => rule.style)
        .concat([...dom.style].includes(property) ? [dom.style] : []);
      if (styles.length === 0) return undefined;
      return styles.some((style) => style.getPropertyPriority(property)) ? 'important' : 'normal';
    },
  };
}
