// Makes the picture of an `<ink-patch>` play. It is fetched only once there is something to touch.
import type { NodeType } from '../../audio/define-node.ts';
import { linkedElements } from '../../graph/artwork/panel.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import { viewportOf } from '../../graph/svg/shapes/length.ts';
import { placeNode } from '../face/placement.ts';
import { bodyOf } from '../face/saved-body.ts';
import { screenFaceStyle } from '../face/theme.ts';
import { playComputerKeys } from '../perform/controls/piano-keys.ts';
import { styleSheet, svgElement } from '../perform/dom.ts';
import type { Instrument } from '../perform/instrument.ts';
import { LiveFace } from '../perform/live-face.ts';
import { keepAlive } from '../perform/live-parts.ts';
import { showPanel, TARGET_STYLES } from '../perform/panel-view.ts';
import { ROOT_MARK } from '../safety/css.ts';
import { type ElementSound, elementInstrument } from './element-instrument.ts';

/** With more nodes than this, none is large enough to touch. */
const MOST_FACES = 300;

export interface PictureParts {
  /** Positioned, and holds the picture. */
  readonly frame: HTMLElement;
  /** The still picture: an image, or the page's own `<svg>`. */
  readonly still: Element;
  /** Hides the still picture, for another that takes its place. */
  hideStill(): void;
  /** Shows the panel alone. */
  readonly performs: boolean;
}

/** An image cannot move its shapes, so artwork that plays is drawn again as screened markup. */
function redraw(instrument: Instrument, { frame, performs }: PictureParts, signal: AbortSignal): HTMLElement {
  const picture = document.createElement('div');
  picture.setAttribute('part', 'picture');
  frame.prepend(picture);
  signal.addEventListener('abort', () => picture.remove());
  const host = picture.appendChild(document.createElement('div'));
  const viewBox = performs ? undefined : viewportOf(instrument.patch.document.root);
  const aspect = frame.clientWidth < 500 ? 0.8 : 2;
  const { width, height } = showPanel(host, instrument, { isWhole: !performs, viewBox, aspect, signal });
  picture.style.aspectRatio = `${width} / ${height}`;
  const root = host.shadowRoot?.querySelector(`[${ROOT_MARK}]`);
  if (root && !performs) picture.style.backgroundColor = getComputedStyle(root).backgroundColor;
  return picture;
}

/** Lays a live face over each that the picture has. They are ours, and hold none of the file's markup. */
function overlayFaces(
  instrument: Instrument,
  frame: HTMLElement,
  picture: Element,
  signal: AbortSignal,
): void {
  const { patch } = instrument;
  const { root } = patch.document;
  const viewport = viewportOf(root);
  const nodes = patch.nodesIn(undefined).filter(({ type, element }) => type && bodyOf(element));
  if (!viewport || nodes.length > MOST_FACES) return;
  const faces = nodes.map((node) => new LiveFace(instrument, placeNode(patch, node), signal));
  const { preserveAspectRatio } = root.attributes;
  const viewBox = Object.values(viewport).join(' ');
  const sheet = svgElement(
    'svg',
    { class: 'ink-stage', viewBox, preserveAspectRatio, role: 'none' },
    ...faces.map(({ dom }) => dom),
  );
  frame.append(sheet);
  keepAlive(instrument, faces, signal);

  // The page may give the picture any size, margin or border.
  const resizes = new ResizeObserver(() => {
    const [outer, inner, style] = [
      frame.getBoundingClientRect(),
      picture.getBoundingClientRect(),
      getComputedStyle(picture),
    ];
    const scale = frame.offsetWidth / outer.width || 1;
    const sides = ['top', 'right', 'bottom', 'left'] as const;
    const inset = (side: string): number =>
      [`border-${side}-width`, `padding-${side}`].reduce(
        (sum, name) => sum + Number.parseFloat(style.getPropertyValue(name)),
        0,
      );
    const [top = 0, right = 0, bottom = 0, left = 0] = sides.map(inset);
    Object.assign(sheet.style, {
      left: `${(inner.left - outer.left) * scale + left}px`,
      top: `${(inner.top - outer.top) * scale + top}px`,
      width: `${inner.width * scale - left - right}px`,
      height: `${inner.height * scale - top - bottom}px`,
    });
  });
  for (const element of [frame, picture]) resizes.observe(element);
  signal.addEventListener('abort', () => {
    resizes.disconnect();
    sheet.remove();
  });
}

export async function bringToLife(
  opened: OpenedPatch<NodeType>,
  sound: ElementSound,
  parts: PictureParts,
  signal: AbortSignal,
): Promise<void> {
  const instrument = await elementInstrument(opened, sound, signal);
  if (signal.aborted) return;
  const { frame, performs } = parts;
  const shadow = frame.getRootNode() as ShadowRoot;
  shadow.adoptedStyleSheets = [
    ...shadow.adoptedStyleSheets.slice(0, 1),
    styleSheet(screenFaceStyle() + TARGET_STYLES),
  ];

  const isRedrawn = performs || linkedElements(opened.patch.document.root, true).length > 0;
  const picture = isRedrawn ? redraw(instrument, parts, signal) : parts.still;
  if (isRedrawn) parts.hideStill();
  if (!performs) overlayFaces(instrument, frame, picture, signal);
  playComputerKeys(instrument, shadow, signal);
}
