import type { Edge } from '../loops.ts';

export interface Block {
  readonly width: number;
  readonly height: number;
}

/** The heights are those of the two ports, from the tops of their blocks. */
export interface Tie<B> extends Edge<B> {
  readonly fromY: number;
  readonly toY: number;
}

export const ROW_GAP = 28;
