// Turns a section into the work of a kernel: states become variables of the loop, and the engine's clocks loads.
import {
  add,
  bitwise,
  compare,
  constant,
  integer,
  maskOf,
  type Op,
  op,
  type Region,
  SILENCE,
  shift,
  sub,
  unary,
  voicesBelow,
} from '../../ir.ts';
import { AGE_ADDRESS, CHANGED, CLOCK_ADDRESS, FAULTY, LANES, QUANTUM, SUBSONIC } from '../../memory-map.ts';
import type { Section } from '../analysis/split.ts';
import type { Optimizer } from '../optimizer/index.ts';
import type { Work } from './schedule.ts';

/** The start of the memory, where the engine's clocks are. */
export const GLOBALS: Region = { key: 'globals', kind: 'number', bytes: 0, voices: 1, initial: 0 };

export type Variant =
  | 'exact' // every frame
  | 'still' // the same, for when no input has moved but audio: what follows from the others is worked out once
  | 'knots' // a few frames, for a slow signal. It saves no state.
  | 'advance'; // no frame at all: it moves the phasors of a slow signal on by a quantum

export interface Lowering {
  readonly section: Section;
  readonly voices: number;
  /** By delay line or store: a state for what was last written to it, so that the runner can tell when that is over. */
  readonly lastWritten: ReadonlyMap<Region, Region>;
  /** Whether its phasors are oscillators that may stop while nothing hears them. */
  readonly oscillates: boolean;
  /** Whether it is called for one frame at a time. */
  readonly lockstep: boolean;
  readonly optimizer: Optimizer | undefined;
}

const wideBits = (code: 'iadd' | 'imul' | 'xor' | 'and', a: Op, b: Op): Op =>
  op(code, [a, b], { wide: true });
const itself = (each: Op): Op => each;
const anyOf = (values: readonly Op[]): Op => values.reduce((all, value) => bitwise('or', all, value));
const report = (bit: number, values: readonly Op[]): Op[] =>
  values.length > 0 ? [op('report', [anyOf(values)], { value: bit })] : [];

function difference(a: Op, b: Op): Op {
  if (!a.wide) return bitwise('xor', a, b);
  const bits = wideBits('xor', a, b);
  return bitwise('or', op('lower', [bits]), op('upper', [bits]));
}

function flush(x: Op): Op {
  const isHeard = op('lt', [constant(SILENCE, x.wide), unary('abs', x)], { wide: x.wide });
  return op('and', [isHeard, x], { wide: x.wide });
}

/** With `maySpanFrames`, the work is for four frames at a time if that pays. */
export function lower(
  { section, voices, lastWritten, oscillates, lockstep, optimizer }: Lowering,
  variant: Variant,
  maySpanFrames = false,
): Work {
  const offset = op('offset', []);
  const tick = bitwise('iadd', op('load', [], { region: GLOBALS, value: AGE_ADDRESS }), offset);
  const tickInBytes = shift(tick, 2);
  const isClosedForm = variant === 'knots' || variant === 'advance';
  const stillness = variant === 'still' ? optimizer?.findStillness(section) : undefined;
  const updates = new Map(section.all('update').map((update) => [update.region, update]));
  for (const region of stillness?.frozen ?? []) updates.delete(region);
  const lowered: Op[] = [];
  const load = (region: Region | undefined, wide = false): Op => op('load', [], { region, wide });
  /** The last group may have lanes to spare. Those hold nonsense, which must not raise a fault or take a branch. */
  const usedLanes = section.isPoly && voices % LANES > 0 ? voicesBelow(voices) : undefined;
  const inUse = (bits: Op): Op => (usedLanes ? bitwise('and', bits, usedLanes) : bits);

  /** A phasor whose step holds still is at a known count in any frame. */
  const countAt = (state: Op): Op => {
    const step = get(updates.get(state.region)?.args[0]?.args[1] as Op);
    const frame = op('join', [variant === 'knots' ? offset : integer(QUANTUM - 1), integer(0)], {
      wide: true,
    });
    return wideBits('iadd', load(state.region, true), wideBits('imul', step, frame));
  };

  const translate = (each: Op): Op => {
    const { code, region, wide } = each;
    const equal = stillness?.equals[each.id];
    if (equal !== undefined) return equal === 0 ? constant(0, wide) : get(equal);
    const args = each.args.map(get);
    switch (code) {
      case 'state':
        if (!updates.has(region)) return load(region, wide);
        return isClosedForm ? countAt(each) : op('variable', [load(region, wide)], { wide });
      case 'read': {
        const isStill =
          variant === 'still'
            ? !section.inputs.get(region as Region)?.isAudio
            : isClosedForm && updates.size > 0;
        return op(isStill ? 'load' : 'read', [], each);
      }
      case 'rarely':
        return op(code, [inUse(args[0] as Op), args[1] as Op]);
      case 'advance':
        return op('iadd', args, { wide });
      case 'offset':
        return offset;
      case 'tick':
        return each.value === 0 ? tick : tickInBytes;
      case 'frame':
        return add(op('load', [], { region: GLOBALS, value: CLOCK_ADDRESS, wide }), op('fromInt', [offset]));
      case 'row':
        return bitwise('iadd', args[0] as Op, shift(offset, 4));
      default:
        return op(code, args, each);
    }
  };
  const get = (each: Op): Op => {
    lowered[each.id] ??= translate(each);
    return lowered[each.id] as Op;
  };
  for (const each of section.ops) get(each);

  const argOf = (code: Op['code'], index = 0): Op[] =>
    section.all(code).map(({ args }) => get(args[index] as Op));
  const writes = section.all('write').map(get);
  if (variant === 'knots') return { effects: writes, carries: [], finish: [] };
  if (variant === 'advance') {
    // All counts are worked out before any is saved.
    const counts = argOf('update');
    return {
      effects: counts,
      carries: [],
      finish: [...updates.keys()].map((region, index) => op('save', [counts[index] as Op], { region })),
    };
  }

  const scatters = section.all('scatter');
  const kept = [
    ...[...updates.values()].map(({ args, region, value }) => ({
      region,
      variable: get(args[1] as Op),
      next: get(args[0] as Op),
      isFloat: value === 0,
    })),
    ...[...lastWritten].map(([memory, region]) => {
      const written = scatters.filter((scatter) => scatter.region === memory && scatter.value === 0);
      const next = written
        .map(({ args }) => get(args[1] as Op))
        .reduce((all, value) => bitwise('xor', all, value));
      return { region, variable: op('variable', [load(region)]), next, isFloat: false };
    }),
  ];
  const effects = [...scatters.map(get), ...writes];
  const nexts = new Map(kept.map(({ variable, next }) => [variable, next]));
  const results = [...effects, ...argOf('check')];
  const across = maySpanFrames ? optimizer?.acrossFrames({ results, nexts }) : undefined;
  const { inLoop, atEnd } = across ?? { inLoop: itself, atEnd: itself };
  const saved = kept.map(({ region, variable, isFloat }) => ({
    region,
    last: isFloat ? flush(atEnd(variable)) : atEnd(variable),
  }));

  // A sum is finite only if all of its terms are, so one test after the loop serves every frame.
  const total = op('variable', [constant(0)]);
  const checked = argOf('check').map(inLoop);
  const faults = checked.length === 0 ? [] : [sub(total, total)];
  const prefetched = lockstep ? [] : (optimizer?.longLineAddresses(section) ?? []);
  const isSubsonic = ({ args, value }: Op): Op =>
    maskOf(
      compare(
        'lt',
        unary('abs', op('fromInt', [op('upper', [atEnd(inLoop(get(args[1] as Op)))])])),
        value * 2 ** 32,
      ),
    );

  return {
    spansFrames: across !== undefined,
    effects: effects.map(inLoop),
    carries: [
      ...kept.map(({ variable, next }) => ({ variable, next: inLoop(next) })),
      ...(checked.length > 0 ? [{ variable: total, next: op('add', [total, checked.reduce(add)]) }] : []),
    ],
    finish: [
      ...report(
        CHANGED,
        saved.map(({ region, last }) => difference(last, load(region, last.wide))),
      ),
      ...report(FAULTY, faults.map(inUse)),
      ...report(SUBSONIC, oscillates ? section.all('advance').map(isSubsonic).map(inUse) : []),
      ...saved.map(({ region, last }) => op('save', [last], { region })),
      ...prefetched.map((each) => op('prefetch', [inLoop(get(each))])),
    ],
  };
}
