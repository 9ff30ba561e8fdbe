import type { AttributeValues } from '../graph/svg/tree.ts';

/** A piece of a face: plain SVG as plain data, so one drawing serves the screen and the file. */
export interface Figure {
  readonly name: string;
  readonly attributes: AttributeValues;
  readonly children: readonly (Figure | string)[];
}

export const figure = (
  name: string,
  attributes: AttributeValues,
  ...children: (Figure | string)[]
): Figure => ({
  name,
  attributes,
  children,
});
