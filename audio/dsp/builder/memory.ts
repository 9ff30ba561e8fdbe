// States, delay lines, stores and tables, in terms of gathers and scatters.
import type { DelayLine, State, Store, Table } from '../dsp.ts';
import * as ir from '../ir.ts';
import { groupsOf, LANES, MOST_LEGS } from '../memory-map.ts';
import { type Operand, opOf, Value } from '../value.ts';

const { bitwise, integer, op, shift, toInt } = ir;

export class StateValue extends Value implements State {
  readonly region: ir.Region;

  constructor(region: ir.Region, wide = false) {
    super(op('state', [], { region, wide }));
    this.region = region;
  }

  set(next: Operand): Value {
    if (this.region.writer)
      throw new TypeError('A state is set once a sample. Use select() to choose what it gets.');
    const value = ir.convert(opOf(next), this.op.wide);
    this.region.writer = op('update', [value, this.op], { region: this.region });
    return new Value(value);
  }
}

type Neighbours = readonly [before: Value, here: Value, next: Value, after: Value];

const neighbours = (at: (offset: number) => Value): Neighbours => [at(-1), at(0), at(1), at(2)];

/** Lagrange interpolation: the cubic through four points one apart, at `share` of the way from the second to the third. */
function lagrange([before, here, next, after]: Neighbours, share: Value): Value {
  const bend = before.add(next).mul(0.5).sub(here);
  const twist = after
    .sub(before)
    .mul(1 / 6)
    .add(here.sub(next).mul(0.5));
  const slope = next.sub(here).sub(bend).sub(twist);
  return twist.mul(share).add(bend).mul(share).add(slope).mul(share).add(here);
}

/** The entry at or before a position, and how far past it the position is. */
function split(position: Value, toIndex = toInt): [index: ir.Op, share: Value] {
  const whole = position.floor();
  return [toIndex(whole.op), position.sub(whole).single()];
}

const clampIndex = (index: ir.Op, last: ir.Op): ir.Op =>
  bitwise('imax', bitwise('imin', index, last), integer(0));
const addressAt = (start: ir.Op, index: ir.Op): ir.Op => bitwise('iadd', start, shift(index, 2));

/** Where each voice's equal share of a region starts. */
function voiceStart(region: ir.Region): ir.Op {
  const start = op('address', [], { region });
  if (region.voices === 1) return start;
  const share = region.bytes / (groupsOf(region.voices) * LANES);
  return bitwise('iadd', start, bitwise('imul', op('voice', []), integer(share)));
}

/** A power of two with room for the points around the longest delay, and for a write that runs ahead of the reads. */
export const delayCapacity = (maxSamples: number): number =>
  2 ** Math.ceil(Math.log2(maxSamples + (MOST_LEGS + 2) * LANES));

/**
 * The first samples of a ring are also kept past its end, so that the four around any point lie in a row,
 * and those of the next three frames too.
 */
const OVERLAP = 2 * LANES;

/**
 * Each of the four floats from every lane's address on. It is quicker to
 * load each lane's four at once and transpose them than to pick out sixteen.
 */
function runAt(args: readonly ir.Op[], region: ir.Region): (index: number) => ir.Op {
  if (region.voices === 1) return (index) => op('gather', args, { region, value: index });
  const run = (lane: number): ir.Op => op('gatherRun', args, { region, value: lane });
  return (index) => {
    const [half, pair] = [index & 2, 2 * (index & 1)];
    const zip = (lane: number): ir.Op =>
      ir.shuffle(run(lane), run(lane + 1), [half, half + 4, half + 1, half + 5]);
    return ir.shuffle(zip(0), zip(2), [pair, pair + 1, pair + 4, pair + 5]);
  };
}

/** A number below which a value never goes, as far as its last few operations show. */
function leastOf({ code, args, value }: ir.Op): number {
  if (code === 'constant') return value;
  if (code === 'max') return Math.max(...args.map(leastOf));
  if (code === 'min' || code === 'narrow' || code === 'widen') return Math.min(...args.map(leastOf));
  return Number.NEGATIVE_INFINITY;
}

export function delayLine(region: ir.Region, maxSamples: number): DelayLine {
  // The write head follows from the engine's age, so a line needs no state of its own. All three count bytes.
  const head = op('tick', [], { region, value: 2 });
  const [start, wrap] = [voiceStart(region), integer(4 * delayCapacity(maxSamples) - 1)];
  const slot = (place: ir.Op): ir.Op => bitwise('iadd', start, bitwise('and', place, wrap));
  const ago = (samples: ir.Op): ir.Op => slot(bitwise('isub', head, shift(samples, 2)));
  let written: ir.Op | undefined;
  /** Quicker than a conversion. The bits above the number fall away as the ring wraps. */
  const wholeSamples = (samples: ir.Op): ir.Op =>
    ir.constantOf(samples) === undefined && delayCapacity(maxSamples) <= 2 ** 22
      ? ir.add(ir.narrow(samples), ir.ROUNDER)
      : toInt(samples);

  /** Only a line that is read between its samples needs the second copy. */
  const writer = (): ir.Op[] => {
    const value = written?.args[1];
    if (written && value && region.overlaps && region.writer === written)
      region.writer = op('scatter', [ago(integer(OVERLAP)), value, written], { region, value: OVERLAP });
    return region.writer ? [region.writer] : [];
  };

  return {
    write(sample) {
      if (written) throw new TypeError('A delay line is written once a sample.');
      written = op('scatter', [slot(head), ir.flushed(ir.narrow(opOf(sample)))], { region });
      region.writer = written;
      writer();
    },
    read(samples, interpolation = 'cubic') {
      const shortest = written ? 0 : 1;
      const wanted = new Value(opOf(samples));
      const delay = (leastOf(wanted.op) >= shortest ? wanted : wanted.max(shortest)).min(
        Math.max(shortest, maxSamples),
      );
      // A cubic reaches one sample nearer than its delay.
      if (!written) region.shortest = Math.min(region.shortest ?? maxSamples, leastOf(delay.op) - 1);
      const [index, share] = split(interpolation === 'none' ? delay.round() : delay, wholeSamples);
      if (interpolation === 'none' || ir.constantOf(share.op) === 0)
        return new Value(op('gather', [ago(index), ...writer()], { region }));
      region.overlaps = true;
      const run = runAt([ago(bitwise('iadd', index, integer(2))), ...writer()], region);
      const points = neighbours((offset) => new Value(run(2 - offset)));
      const line = points[1].mix(points[2], share);
      // At the shortest delays, a cubic would need a sample that has not been written yet.
      const isTooShort =
        leastOf(delay.op) < shortest + 1 ? delay.lt(shortest + 1) : new Value(ir.constant(0));
      return interpolation === 'linear' ? line : isTooShort.select(line, lagrange(points, share));
    },
  };
}

export function store(region: ir.Region, length: number): Store {
  const start = voiceStart(region);
  const slot = (index: Operand): ir.Op =>
    addressAt(start, clampIndex(toInt(opOf(index)), integer(length - 1)));
  let earlier: ir.Op[] = [];
  return {
    at(index) {
      const read = op('gather', [slot(index), ...(region.writer ? [region.writer] : [])], {
        region,
      });
      earlier.push(read);
      return new Value(read);
    },
    write(index, value) {
      const args = [slot(index), ir.flushed(ir.narrow(opOf(value))), ...earlier];
      region.writer = op('scatter', args, { region });
      earlier = [region.writer];
    },
  };
}

/** A table's region holds its length as an integer, and then its entries. */
export function table(region: ir.Region, fixedLength?: number): Table {
  const length = fixedLength === undefined ? op('load', [], { region }) : integer(fixedLength);
  const last = bitwise('isub', length, integer(1));
  const start = bitwise('iadd', op('address', [], { region }), integer(4));
  const entry = (index: ir.Op): Value =>
    new Value(op('gather', [addressAt(start, clampIndex(index, last))], { region }));
  return {
    length: new Value(fixedLength === undefined ? op('fromInt', [length]) : ir.constant(fixedLength)),
    at: (index) => entry(toInt(opOf(index))),
    read(position, interpolation = 'cubic') {
      const [index, share] = split(new Value(opOf(position)));
      const points = neighbours((offset) => entry(offset ? bitwise('iadd', index, integer(offset)) : index));
      return interpolation === 'linear' ? points[1].mix(points[2], share) : lagrange(points, share);
    },
  };
}
