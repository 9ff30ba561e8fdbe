import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Box, Point } from '../../../graph/svg/geometry.ts';
import type { Drag } from '../drag.ts';
import type { Parted } from '../edits/items.ts';
import type { Grid } from '../grid.ts';
import type { Item, Strip } from '../strips.ts';
import type { Viewport } from '../viewport.ts';

/**
 * An area in which strips are laid out: the lanes, the piano roll, or the marks over the ruler. It says
 * where things are, and the pointer and the keys then work the same in each. Places are in pixels.
 */
export interface Sheet {
  readonly label: string;
  readonly view: Viewport;
  readonly grid: Grid;
  readonly height: number;
  readonly strips: readonly Strip[];
  /** Whether a press on empty ground draws. */
  readonly draws?: Signal<boolean>;
  /** Where the keyboard adds or pastes: a strip, a beat of this sheet, and a height. */
  readonly cursor: { readonly strip: Strip | undefined; readonly beat: number; readonly y: number };
  /** Left out, the beat stays. */
  placeCursor(y: number, beat?: number): void;
  /** Of a lane or a key. It is 0 where strips share rows. */
  readonly rowHeight: number;
  /** A height in the row that lies so many rows below the one at `y`. */
  rowBeside(y: number, rows: number): number;

  stripAt(y: number): Strip | undefined;
  boxOf(strip: Strip, item: Item): Box;
  /** The item that a press at a point makes. It may come later, as a sound must first be chosen. */
  create(strip: Strip, beat: number, y: number): Item | undefined;
  /** The parts as they are after a drag up or down from one height to another. */
  lift(parts: readonly Parted[], from: number, to: number): Parted[];
  /** A double click, or Enter. */
  activate(strip: Strip, index: number): void;
  /** The items have been picked up, drawn or moved to another row. */
  touch?(parts: readonly Parted[]): void;
  /** The drag of a handle that an item has at a point, if it has one there. */
  handleAt?(strip: Strip, index: number, point: Point, isTouch: boolean): Drag | undefined;
  /** Takes a drag that begins on something other than an item, such as the line between two points. */
  grab?(point: Point, alt: boolean): ((to: Point) => void) | undefined;
  /** What lies between two heights. */
  draw(top: number, bottom: number): JSX.Element;
}
