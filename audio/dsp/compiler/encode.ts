import {
  type Block,
  groupsOf,
  type Instruction,
  LANES,
  type Op,
  QUANTUM,
  RING_FRAMES,
  rowBytes,
  SILENCE,
} from '../ir.ts';
import { ALARM_ADDRESS, CLOCK_ADDRESS } from '../worklet/protocol.ts';
import { Locals } from './locals.ts';
import type { Schedule } from './schedule.ts';
import { Assembler, assemble, Plain, Simd } from './wasm.ts';

// The function's two parameters, then its first locals. GROUP counts bytes: 16 for each four voices.
const [FROM, TO, FRAME, GROUP, SCRATCH] = [0, 1, 2, 3, 4];
const VECTOR_BYTES = 16;

export type AddressOf = (block: Block) => number;

/**
 * A module whose `run(from, to)` works those frames of the ring for each group of four voices. With
 * one voice, all lanes hold the same, so that a mono value is ready for any group.
 */
export function encode(schedule: Schedule, addressOf: AddressOf): Uint8Array<ArrayBuffer> {
  return new Encoder(schedule, addressOf).module();
}

class Encoder {
  readonly #out = new Assembler();
  readonly #schedule: Schedule;
  readonly #addressOf: AddressOf;
  readonly #locals: Locals;
  readonly #isPoly: boolean;
  readonly #openBranches = new Set<Op>();

  constructor(schedule: Schedule, addressOf: AddressOf) {
    this.#schedule = schedule;
    this.#addressOf = addressOf;
    this.#locals = new Locals(schedule, SCRATCH + 1);
    this.#isPoly = schedule.voices > 1;
  }

  module(): Uint8Array<ArrayBuffer> {
    const out = this.#out;
    const { voices, setup, loop, updates } = this.#schedule;
    // The first group goes last, so that a tap is left with the first voice.
    out.i32((groupsOf(voices) - 1) * VECTOR_BYTES).set(GROUP);
    if (this.#isPoly) out.plain(Plain.loop, Plain.noResult);
    for (const op of setup) this.#step(op);
    out.get(FROM).set(FRAME).plain(Plain.loop, Plain.noResult);
    for (const op of loop) this.#step(op);
    this.#advanceStates(updates);
    out.get(FRAME).i32(1).plain(Plain.add).tee(FRAME).get(TO).plain(Plain.ltS, Plain.brIf, 0, Plain.end);
    for (const update of updates) this.#saveState(update);
    if (this.#isPoly) {
      out.get(GROUP).i32(VECTOR_BYTES).plain(Plain.sub).tee(GROUP).i32(0);
      out.plain(Plain.geS, Plain.brIf, 0, Plain.end);
    }
    return assemble(out, SCRATCH - FRAME, this.#locals.count + 1);
  }

  #halves({ wide }: Op): number {
    return wide && this.#isPoly ? 2 : 1;
  }

  #step(op: Op): void {
    if (op.code === 'write') this.#write(op);
    else if (op.code === 'scatter') this.#scatter(op);
    else if (op.code === 'guard') this.#guard(op);
    else if (op.code === 'rarely') this.#branch(op);
    else if (op.code !== 'cell') {
      for (let half = 0; half < this.#halves(op); half++)
        this.#compute(op, half).set(this.#locals.of(op) + half);
    }
    this.#locals.pass(op);
  }

  /** Puts an argument on the stack. A cell is loaded where it is used, which is as fast as a spilled local. */
  #arg({ args }: Op, index: number, half = 0): Assembler {
    const source = this.#locals.resolve(args[index] as Op);
    return source.code === 'cell' ? this.#compute(source, 0) : this.#out.get(this.#locals.of(source) + half);
  }

  #compute(op: Op, half: number): Assembler {
    const out = this.#out;
    const { code, value = 0, wide } = op;
    switch (code) {
      case 'constant':
        return this.#splat(value, wide);
      case 'integer':
        return out.constant(new Int32Array(LANES).fill(value));
      case 'address':
        return out.constant(new Int32Array(LANES).fill(this.#address(op)));
      case 'lanes':
        return out.constant(new Int32Array(LANES).fill(-1, 0, value));
      case 'voice':
        out.get(GROUP).i32(2).plain(Plain.shrU).simd(Simd.i32Splat);
        return out.constant(Int32Array.of(0, 1, 2, 3)).instruction('iadd');
      case 'frame':
        out.i32(CLOCK_ADDRESS).plain(Plain.f64Load).offset(0).get(FRAME);
        return out.plain(Plain.f64FromInt, Plain.f64Add).simd(Simd.f64Splat);
      case 'cell':
      case 'state': {
        const load = op.block?.voices !== 1 ? Simd.load : wide ? Simd.load64Splat : Simd.load32Splat;
        return this.#groupOffset(op)
          .simd(load)
          .offset(this.#address(op) + half * VECTOR_BYTES);
      }
      case 'read':
      case 'row':
        return this.#read(op);
      case 'gather':
        return this.#gather(op);
      case 'shift':
        return this.#arg(op, 0)
          .i32(Math.abs(value))
          .simd(value < 0 ? Simd.shrU : Simd.shl);
      case 'rotate':
        return this.#permute(
          op,
          [0, 1, 2, 3].map((lane) => (lane + value) % LANES),
        );
      case 'widen':
        return (half === 0 ? this.#arg(op, 0) : this.#permute(op, [2, 3, 2, 3])).instruction('widen');
      default:
        if (op.args[0]?.wide && !wide) return this.#narrow(op);
        for (let index = 0; index < op.args.length; index++) this.#arg(op, index, half);
        return out.instruction(code as Instruction, wide);
    }
  }

  #splat(value: number, wide = false): Assembler {
    return this.#out.constant((wide ? new Float64Array(2) : new Float32Array(LANES)).fill(value));
  }

  #address({ block }: Op): number {
    return this.#addressOf(block as Block);
  }

  #groupOffset({ block, wide }: Op): Assembler {
    if (block?.voices === 1) return this.#out.i32(0);
    return wide ? this.#out.get(GROUP).get(GROUP).plain(Plain.add) : this.#out.get(GROUP);
  }

  #permute(op: Op, lanes: readonly number[]): Assembler {
    return this.#arg(op, 0)
      .tee(SCRATCH)
      .get(SCRATCH)
      .shuffle(...lanes);
  }

  /** Makes four floats or integers of two pairs of doubles. */
  #narrow(op: Op): Assembler {
    const code = op.code as Instruction;
    this.#arg(op, 0).instruction(code, true);
    if (this.#isPoly) return this.#arg(op, 0, 1).instruction(code, true).shuffle(0, 1, 4, 5);
    return this.#out.tee(SCRATCH).get(SCRATCH).shuffle(0, 0, 0, 0);
  }

  #rowOffset({ voices }: Block, rows: number, lag: number): Assembler {
    const out = this.#out.get(FRAME);
    if (lag > 0) out.i32(lag).plain(Plain.sub);
    return out
      .i32(rows - 1)
      .plain(Plain.and)
      .i32(rowBytes(voices))
      .plain(Plain.mul);
  }

  #read({ code, port, lag, value: group }: Op): Assembler {
    const block = (lag > 0 ? port?.ring : port?.block) as Block;
    const address = this.#addressOf(block);
    const out = this.#rowOffset(block, lag > 0 ? RING_FRAMES : QUANTUM, lag);
    if (code === 'row') return out.i32(address).plain(Plain.add).simd(Simd.i32Splat);
    if (block.voices === 1) return out.simd(Simd.load32Splat).offset(address);
    if (group === undefined) out.get(GROUP).plain(Plain.add);
    return out.simd(Simd.load).offset(address + (group ?? 0) * VECTOR_BYTES);
  }

  #write(op: Op): void {
    const block = op.block as Block;
    const out = this.#rowOffset(block, op.value ?? QUANTUM, 0);
    if (block.voices > 1) out.get(GROUP).plain(Plain.add);
    this.#arg(op, 0);
    if (block.voices > 1) out.simd(Simd.store).offset(this.#address(op));
    else out.simd(Simd.store32Lane).offset(this.#address(op)).plain(0);
  }

  #laneAddress(op: Op, lane: number): Assembler {
    return this.#arg(op, 0).simd(Simd.i32Extract).plain(lane);
  }

  #gather(op: Op): Assembler {
    const lanes = this.#isPoly ? LANES : 1;
    for (let lane = lanes - 1; lane >= 0; lane--) this.#laneAddress(op, lane);
    this.#out.simd(Simd.load32Splat).offset(0);
    for (let lane = 1; lane < lanes; lane++) this.#out.simd(Simd.load32Lane).offset(0).plain(lane);
    return this.#out;
  }

  #scatter(op: Op): void {
    for (let lane = 0; lane < (this.#isPoly ? LANES : 1); lane++) {
      this.#laneAddress(op, lane);
      this.#arg(op, 1).simd(Simd.store32Lane).offset(0).plain(lane);
    }
  }

  /** A finite number less itself has no bit set. */
  #guard(op: Op): void {
    const result = this.#locals.of(op);
    const out = this.#arg(op, 0).tee(result).get(result).instruction('sub').tee(SCRATCH);
    out.simd(Simd.anyTrue).plain(Plain.if, Plain.noResult);
    out.i32(ALARM_ADDRESS).i32(1).plain(Plain.i32Store).offset(0);
    this.#groupOffset(op);
    this.#groupOffset(op).simd(Simd.load).offset(this.#address(op));
    out.get(SCRATCH).instruction('or').simd(Simd.store).offset(this.#address(op));
    out
      .get(result)
      .get(SCRATCH)
      .get(SCRATCH)
      .instruction('eq')
      .instruction('and')
      .set(result)
      .plain(Plain.end);
  }

  #branch(op: Op): void {
    const result = this.#locals.of(op);
    if (this.#openBranches.delete(op)) {
      this.#arg(op, 0);
      this.#arg(op, 1).instruction('and').set(result).plain(Plain.end);
      return;
    }
    this.#openBranches.add(op);
    this.#splat(0).set(result);
    this.#arg(op, 0).simd(Simd.anyTrue).plain(Plain.if, Plain.noResult);
  }

  /** All new values go on the stack first, as one state's may be another's old one. */
  #advanceStates(updates: readonly Op[]): void {
    const targets: number[] = [];
    for (const update of updates) {
      const state = update.args[1] as Op;
      for (let half = 0; half < this.#halves(state); half++) {
        this.#arg(update, 0, half);
        targets.push(this.#locals.of(state) + half);
      }
    }
    for (const local of targets.reverse()) this.#out.set(local);
  }

  /** A tail that has died away is saved as zero, before it gets down to the denormals. */
  #saveState(update: Op): void {
    const state = update.args[1] as Op;
    for (let half = 0; half < this.#halves(state); half++) {
      const local = this.#locals.of(state) + half;
      const out = this.#groupOffset(state).get(local);
      if (update.value === undefined) {
        this.#splat(SILENCE, state.wide).get(local).instruction('abs', state.wide);
        out.instruction('lt', state.wide).instruction('and');
      }
      out.simd(Simd.store).offset(this.#address(state) + half * VECTOR_BYTES);
    }
  }
}
