import { type Box, boxAround, cornersOf, type Point, round, tidy } from './geometry.ts';
import { parseNumbers } from './text/numbers.ts';
import type { SvgElement } from './tree.ts';

/** An affine transform, with the members of a DOMMatrix. */
export interface Matrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

export const IDENTITY: Matrix = { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 };

export const translation = (x: number, y: number): Matrix => ({ ...IDENTITY, e: x, f: y });

export const scaling = (x: number, y = x): Matrix => ({ ...IDENTITY, a: x, d: y });

/** The transform that applies the last matrix first, as a `transform` list does. */
export const multiply = (...matrices: Matrix[]): Matrix =>
  matrices.reduce(
    (m, n) => ({
      a: m.a * n.a + m.c * n.b,
      b: m.b * n.a + m.d * n.b,
      c: m.a * n.c + m.c * n.d,
      d: m.b * n.c + m.d * n.d,
      e: m.a * n.e + m.c * n.f + m.e,
      f: m.b * n.e + m.d * n.f + m.f,
    }),
    IDENTITY,
  );

/** A matrix that flattens the plane has no inverse, and gives the identity. */
export function invert({ a, b, c, d, e, f }: Matrix): Matrix {
  const det = a * d - b * c;
  if (det === 0) return IDENTITY;
  return {
    a: d / det,
    b: -b / det,
    c: -c / det,
    d: a / det,
    e: (c * f - d * e) / det,
    f: (b * e - a * f) / det,
  };
}

export const transformPoint = (m: Matrix, { x, y }: Point): Point => ({
  x: m.a * x + m.c * y + m.e,
  y: m.b * x + m.d * y + m.f,
});

/** Transforms a direction, which no translation affects. */
export const transformOffset = (m: Matrix, offset: Point): Point =>
  transformPoint({ ...m, e: 0, f: 0 }, offset);

export const transformBox = (matrix: Matrix, box: Box): Box =>
  boxAround(cornersOf(box).map((corner) => transformPoint(matrix, corner))) ?? box;

export const isTranslation = ({ a, b, c, d }: Matrix): boolean =>
  Math.abs(a - 1) + Math.abs(b) + Math.abs(c) + Math.abs(d - 1) < 1e-9;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export const degrees = (radians: number): number => (radians * 180) / Math.PI;

export function rotation(degrees: number, x = 0, y = 0): Matrix {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return multiply(translation(x, y), { a: cos, b: sin, c: -sin, d: cos, e: 0, f: 0 }, translation(-x, -y));
}

/** Each transform function, with the numbers of arguments that it takes. */
const FUNCTIONS = new Map<string, [counts: number[], make: (...values: number[]) => Matrix]>([
  ['matrix', [[6], (a, b, c, d, e, f) => ({ a, b, c, d, e, f })]],
  ['translate', [[1, 2], (x, y = 0) => translation(x, y)]],
  ['scale', [[1, 2], scaling]],
  ['rotate', [[1, 3], rotation]],
  ['skewX', [[1], (degrees) => ({ ...IDENTITY, c: Math.tan(radians(degrees)) })]],
  ['skewY', [[1], (degrees) => ({ ...IDENTITY, b: Math.tan(radians(degrees)) })]],
]);

/** A comma that is not between two numbers, or a point with no digit after it. */
const STRAY_MARK = /(?:^|,)\s*,|,\s*$|\.(?!\d)/;

function readTransform(text: string): Matrix | undefined {
  let matrix = IDENTITY;
  let end = 0;
  for (const [whole, name = '', list] of text.matchAll(/\s*(\w+)\s*\(([-+.\deE\s,]*)\)(?:\s*,)?/gy)) {
    if (STRAY_MARK.test(list ?? '')) return undefined;
    const values = parseNumbers(list);
    const [counts, make] = FUNCTIONS.get(name) ?? [];
    if (!make || !counts?.includes(values.length)) return undefined;
    matrix = multiply(matrix, make(...values));
    end += whole.length;
  }
  return text.slice(end).trim() === '' && Object.values(matrix).every(Number.isFinite) ? matrix : undefined;
}

/** Reads a `transform` attribute. As in a browser, one that is invalid does nothing. */
export const parseTransform = (text = ''): Matrix => readTransform(text) ?? IDENTITY;

/** A `transform` attribute that also moves by `offset`, with the rest of it as it was written. */
export function translateTransform(text: string | undefined, offset: Point): string {
  const valid = text && readTransform(text) ? text.trim() : '';
  const [first = '', name, list] = /^(translate|matrix)\s*\(([^)]*)\)/.exec(valid) ?? [];
  const values = parseNumbers(list);
  const [x = 0, y = 0] = values.splice(name === 'matrix' ? 4 : 0);
  const moved = `${name ?? 'translate'}(${[...values, tidy(x + offset.x), tidy(y + offset.y)].join(' ')})`;
  return first || !valid ? moved + valid.slice(first.length) : `${moved} ${valid}`;
}

export function formatTransform(matrix: Matrix): string {
  const { a, b, c, d, e, f } = matrix;
  const offset = `${round(e)} ${round(f)}`;
  if (isTranslation(matrix)) return `translate(${offset})`;
  return `matrix(${[a, b, c, d].map((value) => round(value, 7)).join(' ')} ${offset})`;
}

/** From the coordinates inside `element` to those inside its `ancestor`, by `transform` attributes. */
export function transformWithin(element: SvgElement | undefined, ancestor: SvgElement): Matrix {
  let matrix = IDENTITY;
  for (let step = element; step && step !== ancestor; step = step.parent) {
    if (step.attributes.transform) matrix = multiply(parseTransform(step.attributes.transform), matrix);
  }
  return matrix;
}
