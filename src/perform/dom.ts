import type { Figure } from '../../drawing/figure.ts';
import type { Point } from '../../graph/svg/geometry.ts';
import { invert, transformPoint } from '../../graph/svg/matrix.ts';
import { type AttributeValues, SVG_NAMESPACE } from '../../graph/svg/tree.ts';

export function setAttributes(dom: Element, values: AttributeValues): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) dom.removeAttribute(name);
    else if (dom.getAttribute(name) !== String(value)) dom.setAttribute(name, String(value));
  }
}

export function svgElement(
  name: string,
  attributes: AttributeValues = {},
  ...children: (Node | string)[]
): SVGElement {
  const dom = document.createElementNS(SVG_NAMESPACE, name);
  setAttributes(dom, attributes);
  dom.append(...children);
  return dom;
}

export const toDom = ({ name, attributes, children }: Figure): SVGElement =>
  svgElement(
    name,
    attributes,
    ...children.map((child) => (typeof child === 'string' ? child : toDom(child))),
  );

/** A style sheet that a page's security policy allows, where it may forbid a `<style>` element. */
export function styleSheet(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

/** Where a pointer is, in the coordinates inside an element. */
export function pointIn(dom: Element | null, { clientX, clientY }: MouseEvent): Point {
  const toScreen = dom instanceof SVGGraphicsElement && dom.getScreenCTM();
  const point = { x: clientX, y: clientY };
  return toScreen ? transformPoint(invert(toScreen), point) : point;
}

export interface PointerDrag {
  move?(event: PointerEvent): void;
  end?(): void;
}

/** Follows each finger apart from the others, from its press in `dom` until it lifts or `signal` aborts. */
export function onPress(
  dom: Element,
  begin: (event: PointerEvent) => PointerDrag | undefined,
  signal: AbortSignal,
): void {
  const drags = new Map<number, PointerDrag>();
  const end = (id: number): void => {
    const drag = drags.get(id);
    drags.delete(id);
    drag?.end?.();
  };
  const on = (target: EventTarget, type: string, listener: (event: PointerEvent) => void): void =>
    target.addEventListener(type, (event) => listener(event as PointerEvent), {
      signal,
      capture: target === window,
    });

  on(dom, 'pointerdown', (event) => {
    end(event.pointerId);
    const drag = event.button === 0 ? begin(event) : undefined;
    if (!drag) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.isTrusted) dom.setPointerCapture(event.pointerId);
    drags.set(event.pointerId, drag);
  });
  on(window, 'pointermove', (event) => drags.get(event.pointerId)?.move?.(event));
  for (const type of ['pointerup', 'pointercancel']) on(window, type, (event) => end(event.pointerId));
  // A finger on a control neither scrolls the page nor opens its menu. Browsers ignore `touch-action` inside an SVG.
  for (const type of ['touchstart', 'contextmenu'])
    dom.addEventListener(type, (event) => drags.size > 0 && event.preventDefault(), {
      signal,
      passive: false,
    });
  signal.addEventListener('abort', () => {
    for (const id of drags.keys()) end(id);
  });
}

/** Calls `draw` on each screen frame, until `signal` aborts. */
export function eachFrame(draw: () => void, signal: AbortSignal): void {
  let request = requestAnimationFrame(function tick() {
    request = requestAnimationFrame(tick);
    draw();
  });
  signal.addEventListener('abort', () => cancelAnimationFrame(request));
}
