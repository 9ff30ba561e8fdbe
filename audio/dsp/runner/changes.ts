import { groupsOf, LOUD, MOVING, QUANTUM, ROUGH } from '../memory-map.ts';
import { groupStart, isZero, strideOf, turnOver, voiceStart } from './buffers.ts';
import type { Memory } from './memory.ts';
import type { CellChange } from './program-spec.ts';

/** One voice of a cell (the buffer of a knob or a controller's value) on its way to a new value. A jump takes no frames. */
interface Move {
  readonly cell: number;
  readonly voices: number;
  readonly voice: number;
  /** Where its frame 0 is. */
  readonly word: number;
  readonly start: number;
  end: number;
  from: number;
  readonly to: number;
}

const bitOf = ({ voices, voice }: Pick<Move, 'voices' | 'voice'>): number =>
  voices > 1 ? 1 << (voice >> 2) : -1;

/** Makes a voice of a cell hold a value from before this quantum on. */
export function preset(
  { floats, integers }: Memory,
  cell: number,
  voices: number,
  voice: number,
  value: number,
): void {
  const [start, stride] = [voiceStart(cell, voice), strideOf(voices > 1)];
  if (stride === 1) floats.fill(value, start - 1, start + QUANTUM);
  else for (let frame = -1; frame < QUANTUM; frame++) floats[start + frame * stride] = value;
  if (value !== 0) integers[cell + LOUD] = (integers[cell + LOUD] as number) | bitOf({ voices, voice });
}

/** Writes changes into the buffers of their cells, each at its exact frame, and in order. */
export class Changes {
  /** The moves that have not begun, sorted so that the next to start is at the end. */
  #waiting: Move[] = [];
  #arrived: Move[] = [];
  /** The moves that were written in this quantum, in the order of their starts. */
  #moves: Move[] = [];
  /** By voice of a cell: the first frame in which it may jump again. */
  readonly #freeAt = new Map<number, number>();

  add({ cell, voices, voice, value, at, glide, hold }: CellChange, now: number): void {
    const word = voiceStart(cell, voice);
    // A knob only needs to get where it is going, but each value of a gate has to be heard.
    const start = Math.max(at, now, this.#freeAt.get(word) ?? 0);
    if (glide === 0) this.#freeAt.set(word, start + hold);
    this.#arrived.push({ cell, voices, voice, word, to: value, start, end: start + glide, from: 0 });
  }

  /** Drops what was meant for cells that are gone, before their memory is used again. */
  retain(isInUse: (cell: number) => boolean): void {
    const isKept = ({ cell }: Move): boolean => isInUse(cell);
    this.#waiting = this.#waiting.filter(isKept);
    this.#arrived = this.#arrived.filter(isKept);
    this.#moves = this.#moves.filter(isKept);
    if (this.#waiting.length + this.#arrived.length + this.#moves.length === 0) this.#freeAt.clear();
  }

  /** Fills the cells that move in the quantum from `frame` on. Returns whether any does, or did in the last. */
  write(frame: number, memory: Memory): boolean {
    if (this.#arrived.length > 0) this.#queue();
    const moves = this.#moves;
    const waiting = this.#waiting;
    const wasMoving = moves.length > 0;
    if (wasMoving) this.#settle(frame, memory);
    for (let i = 0; i < moves.length; i++) this.#draw(moves[i] as Move, frame, memory);
    while (waiting.length > 0 && (waiting[waiting.length - 1] as Move).start < frame + QUANTUM) {
      const move = waiting.pop() as Move;
      // An earlier glide stops where it has got to.
      for (const earlier of moves) if (earlier.word === move.word) earlier.end = earlier.start;
      move.from = memory.floats[
        move.word + (Math.max(0, move.start - frame) - 1) * strideOf(move.voices > 1)
      ] as number;
      moves.push(move);
      this.#draw(move, frame, memory);
    }
    return wasMoving || moves.length > 0;
  }

  #queue(): void {
    const inOrder = this.#waiting.reverse().concat(this.#arrived);
    this.#waiting = inOrder.sort((a, b) => a.start - b.start).reverse();
    this.#arrived = [];
  }

  /** Leaves each cell that moved in the last quantum standing at its last value, and forgets the moves that are over. */
  #settle(frame: number, { integers }: Memory): void {
    const moves = this.#moves;
    let kept = 0;
    for (let i = 0; i < moves.length; i++) {
      const move = moves[i] as Move;
      if (move.end > frame) moves[kept++] = move;
      const { cell, voices } = move;
      const stride = strideOf(voices > 1);
      for (let group = 0; group < groupsOf(voices); group++) {
        const bit = voices > 1 ? 1 << group : -1;
        if (((integers[cell + MOVING] as number) & bit) === 0) continue;
        const start = groupStart(cell, group);
        turnOver(integers, start, stride);
        for (let word = start; word < start + QUANTUM * stride; word++)
          integers[word] = integers[word - stride] as number;
        if (isZero(integers, start, stride)) integers[cell + LOUD] = (integers[cell + LOUD] as number) & ~bit;
      }
      integers[cell + MOVING] = 0;
      integers[cell + ROUGH] = 0;
    }
    moves.length = kept;
  }

  #draw(move: Move, frame: number, { floats, integers }: Memory): void {
    const { cell, word, start, end, from, to } = move;
    const stride = strideOf(move.voices > 1);
    for (let offset = Math.max(0, start - frame); offset < QUANTUM; offset++) {
      const next = frame + offset + 1;
      floats[word + offset * stride] =
        next >= end ? to : from + ((to - from) * (next - start)) / (end - start);
    }
    const bit = bitOf(move);
    integers[cell + MOVING] = (integers[cell + MOVING] as number) | bit;
    integers[cell + LOUD] = (integers[cell + LOUD] as number) | bit;
    if (start > frame || end < frame + QUANTUM)
      integers[cell + ROUGH] = (integers[cell + ROUGH] as number) | bit;
  }
}
