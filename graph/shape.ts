import type { AttributeValues } from './svg/tree.ts';

/** A piece of a face: plain SVG as plain data, so one drawing serves the screen and the file. */
export interface Shape {
  readonly name: string;
  readonly attributes: AttributeValues;
  readonly children: readonly (Shape | string)[];
}

export const shape = (name: string, attributes: AttributeValues, ...children: (Shape | string)[]): Shape => ({
  name,
  attributes,
  children,
});
