// What a recipe builds: a graph of operations, each on four voices at once.

/** A run of memory. Its key keeps it in place, contents and all, from one program to the next. */
export interface Region {
  readonly key: string;
  readonly kind:
    | 'signal' // a quantum of an output, or of a value that a controller sets
    | 'knob' // the same of a knob or a cable's amount, which seldom moves
    | 'state'
    | 'line' // a delay line
    | 'store'
    | 'table'
    | 'scratch' // what the parts of one node hand to each other
    | 'number'; // no memory at all: its address is `initial`, such as a seed
  readonly bytes: number;
  readonly voices: number;
  /** What each float holds at first, if that is not zero. */
  readonly initial?: number;
  /** The key of a region whose contents it starts with. */
  readonly copies?: string;
  /** The operation that writes it. Whatever reads the region needs that to run too. */
  writer?: Op;
  /** Of a delay line: the fewest frames that a read may reach back, of those that come before the write. */
  shortest?: number;
  /** Of a delay line: its first samples are also kept past its end. */
  overlaps?: boolean;
}

/** Whether the recipe both writes and reads it. */
export const isMemory = (
  region: Region | undefined,
): region is Region & { kind: 'state' | 'line' | 'store' } =>
  region?.kind === 'state' || region?.kind === 'line' || region?.kind === 'store';

export const isBuffer = (region: Region | undefined): region is Region & { kind: 'signal' | 'knob' } =>
  region?.kind === 'signal' || region?.kind === 'knob';

/**
 * What an operation depends on, from what changes least to what changes most. Each is in the highest tier of its arguments,
 * and a node's tiers run apart, so that each can be left out while it has nothing new to work on.
 */
export const Tier = {
  constant: 0,
  knob: 1,
  /** The sum of a signal's voices. */
  voiceSum: 2,
  /** Inputs that are not audio, with no state. */
  input: 3,
  /** States that come to rest, as those of an envelope do. */
  control: 4,
  /** The time, timers, and the phasors and noise of a node that is no source of sound. */
  running: 5,
  audio: 6,
  /** What is seen and never heard. */
  display: 7,
} as const;

type Arithmetic = keyof typeof FOLDS;
type Comparison = keyof typeof COMPARISONS;
type Bitwise = 'and' | 'andNot' | 'or' | 'xor' | 'select' | 'iadd' | 'isub' | 'imul' | 'imin' | 'imax';
type Conversion = 'toInt' | 'fromInt' | 'widen' | 'narrow';
export type Instruction = Arithmetic | Comparison | Bitwise | Conversion;

/** The operations that a kernel may hold, and so all that an encoder has to know. */
export type KernelCode =
  | Instruction
  | 'constant' // the float `value`
  | 'integer' // the integer `value`
  | 'shift' // left by `value` bits, or right if that is negative
  | 'upper' // the upper 32 bits of a wide argument
  | 'lower'
  | 'join' // a wide value from its lower and its upper bits
  | 'shuffle' // each lane takes one of the eight of its two arguments, by the octal digits of `value`
  | 'voice' // each lane's voice, as an integer
  | 'offset' // the frame within the quantum, as an integer
  | 'address' // where `region` starts, as an integer
  | 'load' // what `region` holds for this group, `value` bytes in
  | 'save' // stores its argument there
  | 'read' // likewise, and as many frames further on as the quantum has got
  | 'write'
  | 'readGroup' // a read of the group that `value` points to, in place of its own
  | 'gather' // the float `value` on from each lane's address; further arguments only come first
  | 'gatherRun' // four floats in a row, `value >> 2` on from the address in lane `value & 3`; likewise
  | 'scatter' // stores its second argument `value` floats on from each lane's address; likewise
  | 'scatterRun' // stores all four lanes in a row, `value` floats on from the first lane's address; likewise
  | 'prefetch' // brings the quantum of floats that follows each lane's address into the processor's cache
  | 'rarely' // its second argument where the first is set, skipped if that is nowhere
  | 'copy' // its argument
  | 'variable' // a value that goes from frame to frame, and starts as its argument
  | 'report'; // sets the bit `value` of the job's result, if any bit of its argument is set

/** All operations. Those that are no `KernelCode` are rewritten as such when a kernel is made. */
export type Code =
  | KernelCode
  | 'state' // what `region` kept from the last sample
  | 'update' // what `region` keeps for the next; `value` is 1 if that is no float
  | 'advance' // a phasor's count plus its step; `value` is the least step that is audible
  | 'frame' // the frame on the host's clock
  | 'tick' // the frames since the engine started, as an integer that wraps; with `value` 2, four times that
  | 'row' // an address in frame 0 of the signal `region`, moved on to this frame
  | 'raise' // its argument, in the tier `value` or above
  | 'check'; // reports if its argument is ever NaN or infinite

export interface Op {
  readonly code: Code;
  readonly args: readonly Op[];
  /** In double precision, and so two registers wide. */
  readonly wide: boolean;
  readonly value: number;
  readonly region: Region | undefined;
  /** Its place in the list that a pass has put it in, and until then -1. */
  id: number;
}

export type OpOrNumber = Op | number;
type Details = Partial<Pick<Op, 'wide' | 'value' | 'region'>>;

export function op(code: Code, args: readonly Op[], { wide = false, value = 0, region }: Details = {}): Op {
  return { code, args, wide, value, region, id: -1 };
}

export const raise = (x: Op, tier: number): Op => op('raise', [x], { value: tier, wide: x.wide });

/** `sources` gives each lane one of `a`'s, 0 to 3, or one of `b`'s, 4 to 7. */
export const shuffle = (a: Op, b: Op, sources: readonly number[]): Op =>
  op('shuffle', [a, b], {
    wide: a.wide,
    value: sources.reduce((digits, source, lane) => digits + source * 8 ** lane, 0),
  });

/** Each lane changes places with the one whose number differs in `bits`. */
export const swapLanes = (x: Op, bits: number): Op => shuffle(x, x, [bits, 1 ^ bits, 2 ^ bits, 3 ^ bits]);

export const constant = (value: number, wide = false): Op => op('constant', [], { value, wide });
export const integer = (value: number): Op => op('integer', [], { value });
export const shift = (x: Op, bits: number): Op => op('shift', [x], { value: bits });
export const bitwise = (code: Bitwise, ...args: Op[]): Op => op(code, args);

export const constantOf = (x: OpOrNumber): number | undefined =>
  typeof x === 'number' ? x : x.code === 'constant' ? x.value : undefined;

export function convert(x: OpOrNumber, wide: boolean): Op {
  if (typeof x === 'number') return constant(x, wide);
  if (x.wide === wide) return x;
  return x.code === 'constant' ? constant(x.value, wide) : op(wide ? 'widen' : 'narrow', [x], { wide });
}

export const narrow = (x: OpOrNumber): Op => convert(x, false);
const isWide = (x: OpOrNumber): boolean => typeof x !== 'number' && x.wide;
const asOp = (x: OpOrNumber): Op => convert(x, isWide(x));

export const FOLDS = {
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

export const COMPARISONS = {
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  eq: (a: number, b: number) => a === b,
  ne: (a: number, b: number) => a !== b,
};

export function unary(code: 'neg' | 'abs' | 'sqrt' | 'floor' | 'nearest', x: OpOrNumber): Op {
  const known = constantOf(x);
  const wide = isWide(x);
  return known === undefined ? op(code, [asOp(x)], { wide }) : constant(FOLDS[code](known), wide);
}

/** Folds what is known already, so that an input with no cable costs nothing. */
function binary(code: 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max', a: OpOrNumber, b: OpOrNumber): Op {
  const [left, right] = [constantOf(a), constantOf(b)];
  const wide = isWide(a) || isWide(b);
  if (left !== undefined && right !== undefined) return constant(FOLDS[code](left, right), wide);
  if (code === 'mul' && (left === 0 || right === 0)) return constant(0, wide);
  if (right === NEUTRAL[code] && right !== undefined) return convert(a, wide);
  if (left === NEUTRAL[code] && (code === 'add' || code === 'mul')) return convert(b, wide);
  return op(code, [convert(a, wide), convert(b, wide)], { wide });
}

const NEUTRAL: Partial<Record<Arithmetic, number>> = { add: 0, sub: 0, mul: 1, div: 1 };

export const add = (a: OpOrNumber, b: OpOrNumber): Op => binary('add', a, b);
export const sub = (a: OpOrNumber, b: OpOrNumber): Op => binary('sub', a, b);
export const mul = (a: OpOrNumber, b: OpOrNumber): Op => binary('mul', a, b);
export const div = (a: OpOrNumber, b: OpOrNumber): Op => binary('div', a, b);
export const min = (a: OpOrNumber, b: OpOrNumber): Op => binary('min', a, b);
export const max = (a: OpOrNumber, b: OpOrNumber): Op => binary('max', a, b);

/** Adds in pairs, which keeps the graph shallow however many terms there are. */
export function sum(terms: readonly OpOrNumber[]): Op {
  if (terms.length <= 1) return asOp(terms[0] ?? 0);
  const half = terms.length >> 1;
  return add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

/** 1 where a mask is set, else 0. */
const truthOf = (mask: Op): Op => op('and', [mask, constant(1, mask.wide)], { wide: mask.wide });

/** The mask that a truth value was made from. Logic is done on those, and so needs no further comparisons. */
function maskBehind(x: OpOrNumber): Op | undefined {
  const [mask, one] = typeof x !== 'number' && x.code === 'and' ? x.args : [];
  return one && constantOf(one) === 1 ? mask : undefined;
}

/** 1 where it holds, else 0. */
export function compare(code: Comparison, a: OpOrNumber, b: OpOrNumber): Op {
  const [left, right] = [constantOf(a), constantOf(b)];
  if (left !== undefined && right !== undefined) return constant(Number(COMPARISONS[code](left, right)));
  const wide = isWide(a) || isWide(b);
  // A mask that is set reads as NaN, which equals nothing.
  const negated = code === 'eq' && right === 0 && !wide ? maskBehind(a) : undefined;
  return narrow(truthOf(op(code, [negated ?? convert(a, wide), convert(b, wide)], { wide })));
}

/** All ones where `condition` is not zero. */
export function maskOf(condition: Op, wide = false): Op {
  const mask = maskBehind(condition);
  return mask?.wide === wide ? mask : op('ne', [convert(condition, wide), constant(0, wide)], { wide });
}

export function select(condition: Op, yes: OpOrNumber, no: OpOrNumber): Op {
  const wide = isWide(yes) || isWide(no);
  const known = constantOf(condition);
  if (known !== undefined) return convert(known === 0 ? no : yes, wide);
  if (constantOf(yes) === 0 && constantOf(no) === 0) return constant(0, wide);
  const mask = maskOf(condition, wide);
  const [yesMask, noMask] = wide ? [] : [maskBehind(yes), maskBehind(no)];
  if (noMask && constantOf(yes) === 1) return truthOf(bitwise('or', mask, noMask));
  if (yesMask && constantOf(no) === 0) return truthOf(bitwise('and', mask, yesMask));
  if (constantOf(no) === 0) return op('and', [mask, convert(yes, wide)], { wide });
  if (constantOf(yes) === 0) return op('andNot', [convert(no, wide), mask], { wide });
  return op('select', [convert(yes, wide), convert(no, wide), mask], { wide });
}

/** Adding it leaves a float's nearest integer in its lowest bits. */
export const ROUNDER = 1.5 * 2 ** 23;

/** Rounds towards zero. NaN gives 0. */
export function toInt(x: Op): Op {
  const known = constantOf(x);
  return known === undefined ? op('toInt', [x]) : integer(known | 0);
}

/** 240 dB down. A tail that has fallen so far is set to zero: its node can then rest, and meets no denormal numbers. */
export const SILENCE = 1e-12;

export const flushed = (x: Op): Op => select(compare('lt', SILENCE, unary('abs', x)), x, 0);

/** The sum of a register's four lanes, in each of them. */
export function sumLanes(x: Op): Op {
  const pairs = add(x, swapLanes(x, 2));
  return add(pairs, swapLanes(pairs, 1));
}

/** All ones in the lanes that hold one of the first `count` voices. */
export const voicesBelow = (count: number): Op =>
  op('lt', [op('fromInt', [op('voice', [])]), constant(count)]);
