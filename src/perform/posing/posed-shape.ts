import {
  AS_DRAWN,
  type DrawnControl,
  type Follower,
  isButton,
  type PanelShape,
  poseAlong,
} from '../../../graph/artwork/panel.ts';
import { addPoses, pivotOf, poseAt, posedMatrix } from '../../../graph/artwork/pose.ts';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import type { Point } from '../../../graph/svg/geometry.ts';
import { type Matrix, parseTransform } from '../../../graph/svg/matrix.ts';
import { readDeclaration } from '../../../graph/svg/style/inline-style.ts';
import { withoutFetches } from '../../safety/css.ts';

/** Nothing that could name a resource. */
const PLAIN_COLOR = /^(?:#[\da-f]+|[a-z]+|(?:rgb|hsl)a?\([\d\s.,%/]*\))$/i;
const USUAL_COLOR = '#ff9f1c';
/** A button with no travel and no colour shows its state by its opacity. */
const [PRESSED_OPACITY, OFF_OPACITY] = [0.7, 0.45];

/** Numbers with few digits are quicker to write and to read, and this is done for each shape on each frame. */
const brief = (value: number): number => Math.round(value * 1e4) / 1e4;
const quickTransform = ({ a, b, c, d, e, f }: Matrix): string =>
  `matrix(${[a, b, c, d, e, f].map(brief).join(' ')})`;

export interface Shares {
  ofControl(control: DrawnControl): number;
  /** Nothing while the signal is not known. The shape then stays as it is drawn. */
  ofFollower(follower: Follower): number | undefined;
}

/** Moves and tints the drawing of one shape. The document never hears of it. */
export class PosedShape {
  readonly shape: PanelShape;
  readonly dom: SVGElement;
  readonly #drawn: Matrix;
  readonly #pivot: Point;
  readonly #color: string | undefined;
  readonly #shown = new Map<string, string>();
  #paint: readonly [property: string, color: string] | undefined;

  constructor(svg: SvgDocument, shape: PanelShape, dom: SVGElement) {
    const { attributes } = shape.element;
    const color = attributes['data-color']?.trim();
    this.shape = shape;
    this.dom = dom;
    this.#drawn = parseTransform(attributes.transform);
    this.#pivot = pivotOf(svg, shape.element);
    this.#color = color && PLAIN_COLOR.test(color) ? color : undefined;
  }

  update(shares: Shares): void {
    let [pose, size, tint] = [AS_DRAWN, 1, 0];
    let opacity: number | undefined;
    for (const control of this.shape.controls) {
      const share = shares.ofControl(control);
      const [from, to] = control.travel;
      pose = addPoses(pose, poseAt(control, share));
      if (!isButton(control.motion)) continue;
      if (this.#color) tint = share;
      else if (from.x !== to.x || from.y !== to.y) continue;
      else if (control.motion === 'toggle') opacity = share > 0 ? undefined : OFF_OPACITY;
      else if (share === 1 && this.shape.followers.length === 0) opacity = PRESSED_OPACITY;
    }
    for (const follower of this.shape.followers) {
      const share = shares.ofFollower(follower);
      if (share === undefined) continue;
      const { effect, range } = follower;
      const amount = range[0] + (range[1] - range[0]) * share;
      if (effect === 'opacity') opacity = amount;
      else if (effect === 'scale') size *= amount;
      else if (effect === 'color') tint = Math.max(tint, amount);
      else pose = addPoses(pose, poseAlong(effect, amount));
    }

    const isMoved = pose.x !== 0 || pose.y !== 0 || pose.angle !== 0 || size !== 1;
    this.#show('transform', isMoved ? quickTransform(posedMatrix(this.#drawn, this.#pivot, pose, size)) : '');
    this.#show('opacity', opacity?.toFixed(3) ?? '');
    if (tint > 0) this.#paint ??= this.#readPaint();
    if (!this.#paint) return;
    const [property, own] = this.#paint;
    const mixed = `color-mix(in srgb, ${this.#color ?? USUAL_COLOR} ${Math.round(Math.min(tint, 1) * 100)}%, ${own})`;
    this.#show(property, tint > 0 ? mixed : '');
  }

  /** Puts the drawing back as the document has it. */
  rest(): void {
    for (const property of this.#shown.keys()) this.#show(property, '');
  }

  /** A shape that has no fill changes its stroke. */
  #readPaint(): [property: string, color: string] {
    const { fill, stroke } = getComputedStyle(this.dom);
    const [property, paint] = fill === 'none' ? ['stroke', stroke] : ['fill', fill];
    return [property, /^(url|none)/.test(paint) ? 'transparent' : paint];
  }

  /** An empty value gives the shape its own again. */
  #show(property: string, value: string): void {
    if (value === (this.#shown.get(property) ?? '')) return;
    this.#shown.set(property, value);
    const { transform, style } = this.shape.element.attributes;
    if (property === 'transform') this.dom.setAttribute(property, value || (transform ?? ''));
    else
      this.dom.style.setProperty(
        property,
        value || withoutFetches(readDeclaration(style, property) ?? '').css,
      );
  }
}
