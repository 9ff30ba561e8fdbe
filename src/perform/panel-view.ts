import type { Engine } from '../../audio/engine.ts';
import { linkedElements, panelOf, titleOf } from '../../graph/artwork/panel.ts';
import { ownBox } from '../../graph/artwork/shape-path.ts';
import { isPatchElement } from '../../graph/format.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import { dependenciesOf } from '../../graph/svg/edits/transplant.ts';
import { type Box, inflate, unionOf } from '../../graph/svg/geometry.ts';
import {
  IDENTITY,
  invert,
  multiply,
  parseTransform,
  transformBox,
  translation,
} from '../../graph/svg/matrix.ts';
import { isGroup } from '../../graph/svg/shapes/shape-box.ts';
import { closest, type SvgElement } from '../../graph/svg/tree.ts';
import { fitPanel } from '../face/placement.ts';
import { screenFaceStyle } from '../face/theme.ts';
import { STAGE_MARK } from '../safety/css.ts';
import { ArtworkCopy, screenedStyles } from './artwork-copy.ts';
import { CONTROL_MARK, DrawnControls } from './controls/drawn-controls.ts';
import { onPress, setAttributes, styleSheet, svgElement } from './dom.ts';
import type { Instrument } from './instrument.ts';
import { LivePanel } from './live-panel.ts';
import { keepAlive } from './live-parts.ts';
import { Poser } from './posing/poser.ts';
import { tidyPanel } from './tidy-panel.ts';

export const TARGET_STYLES = `
  .ink-targets rect { fill: transparent; stroke: none; cursor: pointer; }
  .ink-targets [role=slider] { cursor: ns-resize; }
  :focus { outline: none; }
  :focus-visible { outline: auto; }`;

// In a layer, so that these outrank even the file's `!important` rules.
const GUARD_STYLES = `@layer {
  :host { all: initial !important; display: block !important; height: 100% !important; color-scheme: inherit !important; }
  :host > svg { all: initial !important; display: block !important; width: 100% !important; height: 100% !important;
    color-scheme: inherit !important; overflow: hidden !important; -webkit-user-select: none !important; user-select: none !important; }
  svg * { pointer-events: none !important; transition: none !important; cursor: inherit !important; }
  svg :is([${CONTROL_MARK}], [${CONTROL_MARK}] *, .ink-targets rect) { pointer-events: visible !important; }
  svg :is([${CONTROL_MARK}], .ink-targets rect) { cursor: pointer !important; }
  svg :is([${CONTROL_MARK}=turn], [${CONTROL_MARK}=y]) { cursor: ns-resize !important; }
  svg [${CONTROL_MARK}=x] { cursor: ew-resize !important; }
}`;

export interface PanelOptions {
  /** A subpatch's contents. The default is the root. */
  readonly container?: SvgElement;
  /** Shows the whole picture, wiring and all, where the default is the panel alone. */
  readonly isWhole?: boolean;
  /** The part to show. The default is the panel, with room for its controls to travel. */
  readonly viewBox?: Box;
  /** Width over height, for laying out a panel where the patch has none. */
  readonly aspect?: number;
  readonly signal: AbortSignal;
}

/** Leaves out the wiring, and if some artwork is marked as the panel, all other that is drawn. */
function outsidePanel(container: SvgElement): (element: SvgElement) => boolean {
  const panel = new Set(panelOf(container));
  const around = new Set<SvgElement | undefined>();
  for (const element of panel) closest(element, (step) => !around.add(step));
  const isDrawn = (element: SvgElement): boolean =>
    isGroup(element) ||
    /(^|:)(rect|circle|ellipse|line|polyline|polygon|path|text|image|use|svg)$/.test(element.name);
  return (element) =>
    isPatchElement(element) ||
    (element.parent !== undefined &&
      around.has(element.parent) &&
      !closest(element, (step) => panel.has(step)) &&
      !around.has(element) &&
      isDrawn(element));
}

/** Draws a node's keys, steps or display in the box of each shape that asks for it. */
function placeFaces(
  instrument: Instrument,
  svg: SvgDocument,
  poser: Poser,
  signal: AbortSignal,
): LivePanel[] {
  return poser.shapes.flatMap(({ shape, dom }) => {
    const [node, box] = [instrument.patch.node(shape.face ?? ''), ownBox(svg, shape.element)];
    const fit = node && box && fitPanel(node, box);
    if (!node || !fit) return [];
    const panel = new LivePanel(instrument, node, fit.room);
    const transform = `${dom.getAttribute('transform') ?? ''} ${fit.transform}`;
    const group = {
      class: 'ink-stage',
      transform,
      role: 'group',
      'aria-label': titleOf(shape.element) ?? node.label,
    };
    dom.after(svgElement('g', group, panel.dom));
    // A shape with a fill of its own is the display's ground.
    if (!['none', undefined].includes(shape.element.attributes.fill)) panel.dom.classList.add('ink-bare');
    panel.addTargets();
    onPress(panel.dom, (event) => panel.press(event), signal);
    return [panel];
  });
}

/** All that is drawn, with each sliding control at both ends of its travel. */
function measure(stage: SVGSVGElement, poser: Poser): Box {
  const fromScreen = invert(stage.getScreenCTM() ?? IDENTITY);
  const ends = poser.shapes.flatMap(({ dom, shape }) => {
    const [parent, own] = [dom.parentElement, ownBox(poser.svg, shape.element)];
    const toScreen = parent instanceof SVGGraphicsElement && parent.getScreenCTM();
    if (!toScreen || !own) return [];
    const drawn = parseTransform(shape.element.attributes.transform);
    return shape.controls.flatMap(({ travel }) =>
      travel.map(({ x, y }) => transformBox(multiply(fromScreen, toScreen, translation(x, y), drawn), own)),
    );
  });
  const box = unionOf([stage.getBBox(), ...ends]) ?? stage.getBBox();
  return inflate(box, Math.max(box.width, box.height) / 50);
}

/**
 * Draws a patch's panel in a shadow root of `host`, and makes it play. It follows parameters and signals until
 * `signal` aborts, but no edit to the artwork. `host` must stand in an element with `contain: strict` and a
 * size, as a file's styles can reach the host itself. Returns the part that is shown.
 */
export function showPanel(host: HTMLElement, instrument: Instrument, options: PanelOptions): Box {
  const { patch, pictureUrl } = instrument;
  const { isWhole = false, aspect = 1.6, signal } = options;
  const isDrawn = isWhole || panelOf(options.container ?? patch.document.root).length > 0;
  const svg = isDrawn ? patch.document : tidyPanel(patch, aspect);
  const container = options.container ?? svg.root;
  const copy = new ArtworkCopy(svg, { pictureUrl, skips: isWhole ? () => false : outsidePanel(container) });

  const stage = svgElement(
    'svg',
    { [STAGE_MARK]: '', role: 'group', 'aria-label': titleOf(container) ?? 'Panel' },
    copy.container(container),
  ) as SVGSVGElement;
  if (container !== svg.root)
    stage.append(
      svgElement(
        'defs',
        {},
        ...dependenciesOf(svg, [container], [container]).flatMap((element) => copy.copy(element)),
      ),
    );
  const shadow = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const ours = `${screenFaceStyle()}${TARGET_STYLES}.ink-bare :is(.ink-well, .ink-rule) { display: none; }`;
  shadow.adoptedStyleSheets = [GUARD_STYLES, ...screenedStyles(svg), ours].map(styleSheet);
  shadow.replaceChildren(stage);

  const poser = new Poser(patch, svg);
  poser.take(linkedElements(container, isWhole), copy.domOf);
  const controls = new DrawnControls(instrument, poser, shadow, stage, signal);
  const panels = placeFaces(instrument, svg, poser, signal);
  const shapes = {
    update() {
      poser.update();
      controls.describe();
    },
    watch: (engine: Engine | undefined) => void poser.follow(engine),
  };
  keepAlive(instrument, [shapes, ...panels], signal);
  signal.addEventListener('abort', () => {
    poser.dispose();
    stage.remove();
  });

  const box = options.viewBox ?? measure(stage, poser);
  setAttributes(stage, { viewBox: `${box.x} ${box.y} ${box.width} ${box.height}` });
  return box;
}
