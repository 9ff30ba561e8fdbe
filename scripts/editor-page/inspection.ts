import { referencedIds } from '../../graph/svg/edits/references.ts';
import { ORIGIN, type Point } from '../../graph/svg/geometry.ts';
import { DEFAULT_VIEWPORT, naturalSize } from '../../graph/svg/shapes/length.ts';
import {
  childElements,
  closest,
  isElement,
  isEntityMarkup,
  localName,
  namespaceOf,
  SVG_NAMESPACE,
  type SvgElement,
  type SvgNode,
} from '../../graph/svg/tree.ts';
import { pageOf } from '../../src/editor/artwork/geometry.ts';
import { createEditor, mountEditor } from '../../src/editor/index.ts';

/** The longer side of a page, in pixels. */
const SIDE = 400;
const { width: WIDTH, height: HEIGHT } = DEFAULT_VIEWPORT;

const CHANNEL_TOLERANCE = 48;
const MAX_NUDGED = 12;

/** The share of pixels on the left that have no close match within one pixel on the right, or the reverse. */
function mismatch({ data, width: stride }: ImageData, width: number, height: number): number {
  const isClose = (a: number, b: number): boolean =>
    [0, 1, 2].every(
      (channel) => Math.abs((data[a * 4 + channel] ?? 0) - (data[b * 4 + channel] ?? 0)) <= CHANNEL_TOLERANCE,
    );
  const around = [0, -1, 1].flatMap((dy) => [0, -1, 1].map((dx) => dy * stride + dx));
  const hasMatch = (here: number, there: number): boolean =>
    around.some((step) => isClose(here, there + step));
  let count = 0;
  for (let y = 1; y < height - 1; y++) {
    for (let left = y * stride + 1; left < y * stride + width - 1; left++) {
      if (!hasMatch(left, left + WIDTH) || !hasMatch(left + WIDTH, left)) count++;
    }
  }
  return count / (width * height);
}

/** The half of the folder check that runs in the page: an editor, and beside it the browser's own picture. */
export class Inspection {
  readonly editor = createEditor({ interactions: { zoom: false, anchors: false } });
  readonly #reference = new Image();
  readonly #host = document.createElement('div');
  #text = '';
  #size = { width: 0, height: 0 };
  #places: (DOMRect | undefined)[] = [];

  constructor() {
    this.#host.style.cssText = `width: ${WIDTH}px; height: ${HEIGHT}px; --ink-background: white; --ink-border: white`;
    this.#reference.style.cssText = `position: absolute; top: 0; left: ${WIDTH}px; transform-origin: 0 0`;
    document.body.replaceChildren(this.#host, this.#reference);
    mountEditor(this.#host, { editor: this.editor, tools: false, panel: false });
  }

  /** Gives the size of the two pictures, unless the browser will not show the file by itself. */
  async open(text: string, base64: string): Promise<{ width: number; height: number } | undefined> {
    this.editor.load(text);
    this.#text = text;
    const page = pageOf(this.editor);
    const { x, y, ...size } = page ?? DEFAULT_VIEWPORT;
    const zoom = page ? SIDE / Math.max(page.width, page.height) : 1;
    this.editor.view.camera.value = { x, y, zoom };
    const [width, height] = [
      Math.max(1, Math.round(size.width * zoom)),
      Math.max(1, Math.round(size.height * zoom)),
    ];
    this.#size = { width: size.width * zoom, height: size.height * zoom };
    this.#reference.src = `data:image/svg+xml;base64,${base64}`;
    this.#host.querySelector<HTMLElement>(':focus')?.blur();
    const pictures = [...(this.#shadow()?.querySelectorAll('image') ?? [])];
    await Promise.allSettled(
      pictures.map(({ href }) => Object.assign(new Image(), { src: href.baseVal }).decode()),
    );
    // Fonts are asked for during layout.
    document.body.getBoundingClientRect();
    await document.fonts.ready;
    return this.#reference.decode().then(
      () => ({ width, height }),
      () => undefined,
    );
  }

  /** Lays the browser's picture out this many times too large, or at the file's own size, and scales it back. */
  sizeReference(layout: number | 'natural'): void {
    const fineness =
      layout === 'natural' ? naturalSize(this.editor.document.root).width / this.#size.width : layout;
    this.#reference.width = Math.round(this.#size.width * fineness);
    this.#reference.height = Math.round(this.#size.height * fineness);
    this.#reference.style.scale = String(1 / fineness);
  }

  async compare(screenshot: string, width: number, height: number): Promise<number> {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${screenshot}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    if (!context) throw new Error('The browser gave no 2D canvas.');
    context.drawImage(image, 0, 0);
    return mismatch(context.getImageData(0, 0, image.width, image.height), width, height);
  }

  /** A point at which the pointer grasps something, as near the middle as there is one. */
  findGrip(): Point | undefined {
    this.#places = this.#measure();
    const steps = Array.from({ length: 40 }, (_, step) => SIDE / 2 + (step % 2 ? 5 : -5) * step);
    const points = steps.flatMap((y) => steps.map((x) => ({ x, y })));
    const shapes = [...this.#drawnShapes().values()];
    return points.find(({ x, y }) => {
      const hit = this.#shadow()?.elementFromPoint(x, y) ?? null;
      return shapes.some((drawn) => drawn.contains(hit));
    });
  }

  /** What is wrong, if the selected element has not moved by `offset` pixels, or anything else has changed. */
  checkMove(offset: Point): string | undefined {
    const [element] = this.editor.selection.value;
    if (!element) return 'the press selected nothing';
    const text = this.editor.text();
    const start = element.source?.start ?? '';
    const tagEnd = (at: number): string => this.#text.slice(at + start.length);
    let at = this.#text.indexOf(start);
    const isOnlyChange = (): boolean => text.startsWith(this.#text.slice(0, at)) && text.endsWith(tagEnd(at));
    while (at >= 0 && !isOnlyChange()) at = this.#text.indexOf(start, at + 1);
    if (at < 0) return `the text changed outside the start tag of <${element.name}>`;

    const places = this.#measure();
    for (const [index, sibling] of this.#shapes().entries()) {
      const [before, after] = [this.#places[index], places[index]];
      const follows = sibling !== element && this.#dependsOn(sibling, element);
      if (!before || !after || follows) continue;
      const wanted = sibling === element ? offset : ORIGIN;
      const errors = [
        after.x - before.x - wanted.x,
        after.y - before.y - wanted.y,
        after.width - before.width,
        after.height - before.height,
      ];
      if (errors.some((error) => Math.abs(error) > 1))
        return `<${sibling.name}> is off by ${errors.map((error) => error.toFixed(1))} pixels`;
    }
    return undefined;
  }

  /** Nudges the other shapes too, one at a time, and takes each nudge back. */
  checkNudges(): string | undefined {
    const { editor } = this;
    const { zoom } = editor.view.camera.value;
    editor.configure({ snap: 2 / zoom });
    let fault: string | undefined;
    for (const element of this.#shapes()
      .filter((shape) => editor.boundsOf(shape))
      .slice(0, MAX_NUDGED)) {
      this.#places = this.#measure();
      editor.select([element]);
      editor.run('nudge-down-far');
      fault ??= this.checkMove({ x: 0, y: 20 });
      editor.undo();
    }
    editor.configure({ snap: 0 });
    return fault;
  }

  /** A `<use>` of the moved element goes with it, and so does a `<use>` of that. */
  #dependsOn(user: SvgElement, moved: SvgElement): boolean {
    const reached = new Set([user]);
    for (const element of reached) {
      for (const id of referencedIds(element)) {
        const target = this.editor.document.byId(id);
        if (target) reached.add(target);
      }
    }
    return [...reached].some((element) => closest(element, (step) => step === moved));
  }

  #shadow(): ShadowRoot | null | undefined {
    return this.#host.querySelector('.ink-picture > div')?.shadowRoot;
  }

  #shapes(): SvgElement[] {
    return childElements(this.editor.document.root).filter((element) => this.editor.shapeOf(element));
  }

  /** What the canvas has for each of the root's own elements. Those of an entity cannot be edited. */
  #drawnShapes(): Map<SvgElement, Element> {
    const { root } = this.editor.document;
    const drawn = [...(this.#shadow()?.firstElementChild?.firstElementChild?.children ?? [])];
    const expand = (node: SvgNode): SvgNode[] =>
      isEntityMarkup(node) ? node.children.flatMap(expand) : [node];
    const pairs = new Map<SvgElement, Element>();
    for (const element of root.children.flatMap(expand).filter(isElement)) {
      const isNext = drawn[0]?.localName === localName(element) && namespaceOf(element) === SVG_NAMESPACE;
      const twin = isNext ? drawn.shift() : undefined;
      if (twin && element.parent === root) pairs.set(element, twin);
    }
    return pairs;
  }

  /** Asks the browser, and not the editor, where the root's shapes are. */
  #measure(): (DOMRect | undefined)[] {
    const drawn = this.#drawnShapes();
    return this.#shapes().map((element) => {
      const place = drawn.get(element)?.getBoundingClientRect();
      return place && place.width + place.height > 0 ? place : undefined;
    });
  }
}
