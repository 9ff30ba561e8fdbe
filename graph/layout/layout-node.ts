import type { Edge } from '../loops.ts';

export interface LayoutNode {
  readonly width: number;
  readonly height: number;
}

/** The heights are those of the two ports, from the tops of their nodes. */
export interface LayoutCable<B> extends Edge<B> {
  readonly fromY: number;
  readonly toY: number;
}

export const ROW_GAP = 28;
