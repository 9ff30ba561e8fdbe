import { QUANTUM } from '../ir.ts';
import type { Change } from './protocol.ts';

/** A cell on its way to a new value. A jump starts and ends in the same frame. */
export interface Move {
  readonly cell: number;
  /** Into the memory's floats. */
  readonly index: number;
  readonly start: number;
  end: number;
  from: number;
  to: number;
}

/** Brings changes to cells about at the exact frame, and in order. */
export class Changes {
  /** Those that start or go on in this quantum. */
  readonly moves: Move[] = [];
  /** Counts the changes to `moves`. */
  version = 0;
  #waiting: Move[] = [];
  #nextStart = Number.POSITIVE_INFINITY;
  /** By index: the first frame in which a cell may change again. */
  readonly #freeAt = new Map<number, number>();

  add({ cell, voice, value, at, glide, hold }: Change, now: number): void {
    const index = cell / 4 + voice;
    // A knob only needs to get where it is going, but each value of a gate has to be heard.
    const start = Math.max(at, now, this.#freeAt.get(index) ?? 0);
    if (glide === 0) this.#freeAt.set(index, start + hold);
    this.#waiting.push({ cell, index, to: value, start, end: start + glide, from: 0 });
    this.#nextStart = Math.min(this.#nextStart, start);
  }

  /** Drops what was meant for cells that are gone, before their memory is used again. */
  retain(isInUse: (cell: number) => boolean): void {
    this.#waiting = this.#waiting.filter(({ cell }) => isInUse(cell));
    keep(this.moves, (move) => isInUse(move.cell));
    this.version++;
  }

  begin(frame: number, floats: Float32Array): void {
    if (this.#nextStart < frame + QUANTUM) this.#start(frame, floats);
  }

  /** Apart from `begin`, as a function with a closure allocates on every call. */
  #start(frame: number, floats: Float32Array): void {
    this.#nextStart = Number.POSITIVE_INFINITY;
    keep(this.#waiting, (move) => {
      if (move.start >= frame + QUANTUM) {
        this.#nextStart = Math.min(this.#nextStart, move.start);
        return true;
      }
      move.from = floats[move.index] ?? 0;
      // An earlier glide stops where it has got to.
      for (const earlier of this.moves) {
        if (earlier.index !== move.index || earlier.end === earlier.start) continue;
        earlier.to = move.from;
        earlier.end = earlier.start;
      }
      this.moves.push(move);
      return false;
    });
    this.version++;
  }

  end(frame: number, floats: Float32Array): void {
    const { moves } = this;
    const next = frame + QUANTUM;
    applyMoves(moves, next - 1, floats);
    let kept = 0;
    for (const move of moves) if (move.end > next) moves[kept++] = move;
    if (kept === moves.length) return;
    moves.length = kept;
    this.version++;
    for (const [index, free] of this.#freeAt) if (free <= next) this.#freeAt.delete(index);
  }
}

function keep<T>(list: T[], isKept: (item: T) => boolean): void {
  let kept = 0;
  for (const item of list) if (isKept(item)) list[kept++] = item;
  list.length = kept;
}

/** Sets cells as they stand in `frame`, and returns the next frame in which any of them differs. */
export function applyMoves(moves: readonly Move[], frame: number, floats: Float32Array): number {
  let next = Number.POSITIVE_INFINITY;
  // Another kernel may have run ahead, so what has not started is put back first.
  for (let i = moves.length - 1; i >= 0; i--) {
    const move = moves[i] as Move;
    if (move.start <= frame) continue;
    floats[move.index] = move.from;
    next = Math.min(next, move.start);
  }
  for (const { index, from, to, start, end } of moves) {
    if (start > frame) continue;
    const isThere = frame + 1 >= end;
    floats[index] = isThere ? to : from + ((to - from) * (frame + 1 - start)) / (end - start);
    if (!isThere) next = frame + 1;
  }
  return next;
}
