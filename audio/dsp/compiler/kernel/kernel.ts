import type { Op, Region } from '../../ir.ts';

/** An operation at its place in a kernel. */
export interface Statement {
  readonly op: Op;
  readonly args: readonly Statement[];
  /** Of a `rarely`: the work that it may skip. */
  readonly branch: readonly Statement[] | undefined;
  /** Notes that later passes fill in: when its result is ready, the last statement that uses it, and its local. */
  ready: number;
  lastUse: Statement | undefined;
  local: number;
}

export const statementOf = (
  op: Op,
  args: readonly Statement[],
  branch?: readonly Statement[],
): Statement => ({
  op,
  args,
  branch,
  ready: 0,
  lastUse: undefined,
  local: 0,
});

/** What the four lanes of a register hold. */
export type LaneUse =
  | 'voices' // four voices of one node
  | 'frames' // four frames in a row, of mono work
  | 'copies' // the same work of four mono nodes, a job each
  | 'one'; // the same in all

/** Where a region is: so many bytes on from the address in one of the job's slots. */
export interface Location {
  readonly slot: number;
  readonly offset: number;
}

/** How a kernel goes through its jobs and frames. */
export interface KernelShape {
  readonly lanes: LaneUse;
  /** How many registers go through the loop side by side, so that some work while others wait for a result. */
  readonly abreast: number;
  /** The frames from one turn of the loop to the next. */
  readonly stride: number;
}

/** A part of a loop. */
export interface Leg {
  readonly statements: readonly Statement[];
  /** The variables that go from frame to frame. All get their next values at once, after the statements. */
  readonly carries: readonly { readonly variable: Statement; readonly next: Statement }[];
}

/** One function, as both encoders take it. For each job it does `setup`, the legs for each frame, and `finish`. */
export interface Kernel extends KernelShape {
  readonly setup: readonly Statement[];
  /** A turn of the loop runs them from the last to the first. Each is one turn's frames behind the one before it. */
  readonly legs: readonly Leg[];
  readonly finish: readonly Statement[];
  locate(region: Region): Location;
}

/** How many jobs a kernel takes at a time. A list's length must be a multiple of it. */
export const jobsAtOnce = ({ lanes, abreast }: KernelShape): number =>
  lanes === 'copies' ? 4 * abreast : abreast;

/** With the work of each branch ahead of its result. */
export function flattened(statements: readonly Statement[], into: Statement[] = []): Statement[] {
  for (const statement of statements) {
    if (statement.branch) flattened(statement.branch, into);
    into.push(statement);
  }
  return into;
}

/** A shuffle as an encoder writes it: two registers, each by its argument and its half, and the words that it takes of their eight. */
export function shuffleOf(
  { value, wide }: Op,
  half: number,
): { registers: (readonly [arg: number, half: number])[]; words: number[] } {
  const sources = [0, 1, 2, 3].map((lane) => (value >> (3 * lane)) & 7);
  if (!wide)
    return {
      registers: [
        [0, 0],
        [1, 0],
      ],
      words: sources,
    };
  const doubles = sources.slice(2 * half, 2 * half + 2);
  return {
    registers: doubles.map((source) => [source >> 2, (source >> 1) & 1]),
    words: doubles.flatMap((source, register) =>
      [0, 1].map((word) => 4 * register + 2 * (source & 1) + word),
    ),
  };
}
