// What a recipe builds: a graph of operations, each on four voices at once.

export const QUANTUM = 128;
export const LANES = 4;
/** A ring holds the last quantum beside this one, for the cables that close loops. */
export const RING_FRAMES = 2 * QUANTUM;

/** A run of memory. Its key keeps it in place, contents and all, from one program to the next. */
export interface Block {
  readonly key: string;
  readonly bytes: number;
  readonly voices: number;
  /** What each float holds at first, if that is not zero. */
  readonly initial?: number;
  /** What has to happen in every sample for reads of it to be right. */
  writer?: Op;
}

/** One channel of a node's output. Other kernels and the worklet read it from `block`, a row a frame. */
export interface Port {
  readonly node: string;
  readonly block: Block;
  /** The same over `RING_FRAMES`, for reads that lag. */
  readonly ring: Block;
  /** Missing where the worklet fills the block. */
  value?: Op;
}

type Arithmetic = keyof typeof FOLDS;
type Comparison = keyof typeof COMPARISONS;
type Bitwise = 'and' | 'or' | 'xor' | 'select' | 'iadd' | 'isub' | 'imul' | 'imin' | 'imax';
type Conversion = 'toInt' | 'fromInt' | 'widen' | 'narrow';
export type Instruction = Arithmetic | Comparison | Bitwise | Conversion;

export type Code =
  | Instruction
  | 'constant' // the float `value`
  | 'integer' // the integer `value`
  | 'shift' // left by `value` bits, or right if that is negative
  | 'upper' // the upper 32 bits of a wide argument
  | 'rotate' // each lane takes the one that is `value` further on
  | 'lanes' // all ones in the first `value` lanes
  | 'voice' // each lane's voice, as an integer
  | 'frame' // samples since the engine started
  | 'cell' // a float in `block` that is set from outside
  | 'state' // what `block` kept from the last sample
  | 'update' // what `block` keeps for the next; `value` is 1 if that is no float
  | 'address' // where `block` starts, as an integer
  | 'gather' // the float `value` on from each lane's address; further arguments only come first
  | 'scatter' // stores its second argument at each lane's address; likewise
  | 'port' // its argument, if the kernel has that at hand, else a read of `port`
  | 'read' // `port`, `lag` frames ago; `value` names a group of voices other than the kernel's own
  | 'row' // where that frame of `port` starts, as an integer
  | 'write' // stores its argument in this frame's row of `block`; `value` is its number of rows
  | 'guard' // its argument if finite, else zero and an alarm in `block`
  | 'rarely'; // its second argument where the first is set, skipped if that is nowhere

export interface Op {
  readonly code: Code;
  readonly args: readonly Op[];
  /** In double precision, and so two registers wide. */
  readonly wide: boolean;
  /** How long a chain of work leads to it from knobs and constants alone. Infinite if it follows a signal. */
  readonly depth: number;
  readonly value: number | undefined;
  readonly block: Block | undefined;
  readonly port: Port | undefined;
  readonly lag: number;
  /** Set by the pass that finds what is needed. */
  isNeeded: boolean;
}

export type Operand = Op | number;
type Details = Partial<Pick<Op, 'wide' | 'value' | 'block' | 'port' | 'lag'>> & { readonly varies?: boolean };

export function op(code: Code, args: readonly Op[], details: Details = {}): Op {
  const { wide = false, value, block, port, lag = 0, varies } = details;
  let depth = varies ? Number.POSITIVE_INFINITY : 0;
  for (const arg of args) depth = Math.max(depth, arg.depth + 1);
  return { code, args, wide, depth, value, block, port, lag, isNeeded: false };
}

/** Each kernel that needs a steady value works it out for itself, so the chain to it has to be short. */
const MAX_STEADY_DEPTH = 200;

/** Whether it can be worked out once, ahead of the sample loop. */
export const isSteady = ({ depth }: Op): boolean => depth <= MAX_STEADY_DEPTH;

export const groupsOf = (voices: number): number => Math.ceil(voices / LANES);

/** The bytes of a float for each voice. */
export const rowBytes = (voices: number): number => (voices === 1 ? 4 : groupsOf(voices) * LANES * 4);

/** The bytes of a register for each group of voices. */
export const stateBytes = (voices: number): number => groupsOf(voices) * LANES * 4;

export const constant = (value: number, wide = false): Op => op('constant', [], { value, wide });
export const integer = (value: number): Op => op('integer', [], { value });
export const shift = (x: Op, bits: number): Op => op('shift', [x], { value: bits });
export const bitwise = (code: Bitwise, ...args: Op[]): Op => op(code, args);

export const constantOf = (x: Operand): number | undefined =>
  typeof x === 'number' ? x : x.code === 'constant' ? x.value : undefined;

export function convert(x: Operand, wide: boolean): Op {
  if (typeof x === 'number') return constant(x, wide);
  if (x.wide === wide) return x;
  return x.code === 'constant' ? constant(x.value ?? 0, wide) : op(wide ? 'widen' : 'narrow', [x], { wide });
}

export const narrow = (x: Operand): Op => convert(x, false);
const isWide = (x: Operand): boolean => typeof x !== 'number' && x.wide;
const asOp = (x: Operand): Op => convert(x, isWide(x));

const FOLDS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  min: Math.min,
  max: Math.max,
  neg: (a: number) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  nearest: (a: number) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)),
};

const COMPARISONS = {
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  eq: (a: number, b: number) => a === b,
  ne: (a: number, b: number) => a !== b,
};

export function unary(code: 'neg' | 'abs' | 'sqrt' | 'floor' | 'nearest', x: Operand): Op {
  const known = constantOf(x);
  const wide = isWide(x);
  return known === undefined ? op(code, [asOp(x)], { wide }) : constant(FOLDS[code](known), wide);
}

/** Folds what is known already, so that an input with no cable costs nothing. */
function binary(code: 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max', a: Operand, b: Operand): Op {
  const [left, right] = [constantOf(a), constantOf(b)];
  const wide = isWide(a) || isWide(b);
  if (left !== undefined && right !== undefined) return constant(FOLDS[code](left, right), wide);
  if (code === 'mul' && (left === 0 || right === 0)) return constant(0, wide);
  if (right === NEUTRAL[code] && right !== undefined) return convert(a, wide);
  if (left === NEUTRAL[code] && (code === 'add' || code === 'mul')) return convert(b, wide);
  return op(code, [convert(a, wide), convert(b, wide)], { wide });
}

const NEUTRAL: Partial<Record<Arithmetic, number>> = { add: 0, sub: 0, mul: 1, div: 1 };

export const add = (a: Operand, b: Operand): Op => binary('add', a, b);
export const sub = (a: Operand, b: Operand): Op => binary('sub', a, b);
export const mul = (a: Operand, b: Operand): Op => binary('mul', a, b);
export const div = (a: Operand, b: Operand): Op => binary('div', a, b);
export const min = (a: Operand, b: Operand): Op => binary('min', a, b);
export const max = (a: Operand, b: Operand): Op => binary('max', a, b);

/** Adds in pairs, which keeps the graph shallow however many terms there are. */
export function sum(terms: readonly Operand[]): Op {
  if (terms.length <= 1) return asOp(terms[0] ?? 0);
  const half = terms.length >> 1;
  return add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

/** 1 where it holds, else 0. */
export function compare(code: Comparison, a: Operand, b: Operand): Op {
  const [left, right] = [constantOf(a), constantOf(b)];
  if (left !== undefined && right !== undefined) return constant(Number(COMPARISONS[code](left, right)));
  const wide = isWide(a) || isWide(b);
  const mask = op(code, [convert(a, wide), convert(b, wide)], { wide });
  return narrow(op('and', [mask, constant(1, wide)], { wide }));
}

/** All ones where `condition` is not zero. A comparison's own mask is used as it is. */
export function maskOf(condition: Op, wide = false): Op {
  const [mask, one] = condition.args;
  const isComparison = condition.code === 'and' && one?.code === 'constant' && one.value === 1;
  if (isComparison && mask?.wide === wide) return mask;
  return op('ne', [convert(condition, wide), constant(0, wide)], { wide });
}

export function select(condition: Op, yes: Operand, no: Operand): Op {
  const wide = isWide(yes) || isWide(no);
  const known = constantOf(condition);
  if (known !== undefined) return convert(known === 0 ? no : yes, wide);
  if (constantOf(yes) === 0 && constantOf(no) === 0) return constant(0, wide);
  const mask = maskOf(condition, wide);
  if (constantOf(no) === 0) return op('and', [mask, convert(yes, wide)], { wide });
  return op('select', [convert(yes, wide), convert(no, wide), mask], { wide });
}

/** Rounds towards zero. NaN gives 0. */
export function toInt(x: Op): Op {
  const known = constantOf(x);
  return known === undefined ? op('toInt', [x]) : integer(known | 0);
}

/** Far below hearing, and far above the denormal numbers that slow a processor down. */
export const SILENCE = 1e-20;

export const flushed = (x: Op): Op => select(compare('lt', SILENCE, unary('abs', x)), x, 0);
