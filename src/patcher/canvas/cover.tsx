import type { JSX } from 'preact';
import type { Box } from '../../../graph/svg/geometry.ts';

/**
 * An invisible box, to be drawn before the shapes that it covers. Under an element that takes touches and
 * the wheel, Chromium unites the outline of every shape on each frame, in quadratic time. It skips the
 * shapes that lie within the one before.
 */
export function Cover(box: Box): JSX.Element {
  return <rect {...box} fill="none" />;
}
