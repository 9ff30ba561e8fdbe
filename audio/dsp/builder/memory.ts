// States, delay lines, stores and tables, in terms of gathers and scatters.
import type { DelayLine, State, Store, Table } from '../dsp.ts';
import * as ir from '../ir.ts';
import { type Operand, opOf, Value } from '../value.ts';

const { bitwise, integer, op, shift, toInt } = ir;

export class StateValue extends Value implements State {
  readonly block: ir.Block;

  constructor(block: ir.Block, wide = false) {
    super(op('state', [], { block, wide, varies: true }));
    this.block = block;
  }

  set(next: Operand): Value {
    if (this.block.writer)
      throw new TypeError('A state is set once a sample. Use select() to choose what it gets.');
    const value = ir.convert(opOf(next), this.op.wide);
    this.block.writer = op('update', [value, this.op], { block: this.block, varies: true });
    return new Value(value);
  }
}

/** An integer that is `step` more in each sample, and wraps. */
export function counter(block: ir.Block, step: ir.Op): ir.Op {
  const count = op('state', [], { block, varies: true });
  block.writer = op('update', [bitwise('iadd', count, step), count], { block, value: 1, varies: true });
  return count;
}

type Neighbours = readonly [before: Value, here: Value, next: Value, after: Value];

const neighbours = (at: (offset: number) => Value): Neighbours => [at(-1), at(0), at(1), at(2)];

/** The cubic through four points one apart, at `share` of the way from the second to the third. */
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
function split(position: Value): [index: ir.Op, share: Value] {
  const whole = position.floor();
  return [toInt(whole.op), position.sub(whole).single()];
}

const clampIndex = (index: ir.Op, last: ir.Op): ir.Op =>
  bitwise('imax', bitwise('imin', index, last), integer(0));
const addressAt = (start: ir.Op, index: ir.Op): ir.Op => bitwise('iadd', start, shift(index, 2));

/** Where each voice's equal share of a block starts. */
function voiceStart(block: ir.Block): ir.Op {
  const start = op('address', [], { block });
  if (block.voices === 1) return start;
  const share = block.bytes / (ir.groupsOf(block.voices) * ir.LANES);
  return bitwise('iadd', start, bitwise('imul', op('voice', []), integer(share)));
}

/** A power of two with room for the points around the longest delay. */
export const delayCapacity = (maxSamples: number): number => 2 ** Math.ceil(Math.log2(maxSamples + 4));

/** The first samples of a ring are also kept past its end, so that the four around any point lie in a row. */
const OVERLAP = 3;

export function delayLine(block: ir.Block, head: ir.Op, maxSamples: number): DelayLine {
  const start = voiceStart(block);
  const wrap = integer(delayCapacity(maxSamples) - 1);
  const slot = (index: ir.Op): ir.Op => addressAt(start, bitwise('and', index, wrap));
  const ago = (samples: ir.Op): ir.Op => slot(bitwise('isub', head, samples));
  return {
    write(sample) {
      if (block.writer) throw new TypeError('A delay line is written once a sample.');
      const value = ir.flushed(ir.narrow(opOf(sample)));
      const once = op('scatter', [slot(head), value], { block, varies: true });
      block.writer = op('scatter', [ago(integer(OVERLAP)), value, once], {
        block,
        value: OVERLAP,
        varies: true,
      });
    },
    read(samples, interpolation = 'cubic') {
      const written = block.writer ? [block.writer] : [];
      const shortest = block.writer ? 0 : 1;
      const delay = new Value(opOf(samples)).clamp(shortest, Math.max(shortest, maxSamples));
      const [index, share] = split(interpolation === 'none' ? delay.round() : delay);
      const oldest = ago(bitwise('iadd', index, integer(2)));
      const points = neighbours(
        (offset) => new Value(op('gather', [oldest, ...written], { block, value: 2 - offset })),
      );
      const [, here, next] = points;
      if (interpolation === 'none' || ir.constantOf(share.op) === 0) return here;
      const line = here.mix(next, share);
      // At the shortest delays, a cubic would need a sample that has not been written yet.
      return interpolation === 'linear' ? line : delay.lt(shortest + 1).select(line, lagrange(points, share));
    },
  };
}

export function store(block: ir.Block, length: number): Store {
  const start = voiceStart(block);
  const slot = (index: Operand): ir.Op =>
    addressAt(start, clampIndex(toInt(opOf(index)), integer(length - 1)));
  let earlier: ir.Op[] = [];
  return {
    at(index) {
      const read = op('gather', [slot(index), ...(block.writer ? [block.writer] : [])], {
        block,
        varies: true,
      });
      earlier.push(read);
      return new Value(read);
    },
    write(index, value) {
      const args = [slot(index), ir.flushed(ir.narrow(opOf(value))), ...earlier];
      block.writer = op('scatter', args, { block, varies: true });
      earlier = [block.writer];
    },
  };
}

/** A table's block holds its length as an integer, and then its entries. */
export function table(block: ir.Block, fixedLength?: number): Table {
  const length = fixedLength === undefined ? op('cell', [], { block }) : integer(fixedLength);
  const last = bitwise('isub', length, integer(1));
  const start = bitwise('iadd', op('address', [], { block }), integer(4));
  const entry = (index: ir.Op): Value => new Value(op('gather', [addressAt(start, clampIndex(index, last))]));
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
