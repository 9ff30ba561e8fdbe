import { type Instruction, LANES, SILENCE } from '../ir.ts';
import { ALARM_ADDRESS, CLOCK_ADDRESS } from '../worklet/protocol.ts';
import { interleave } from './interleave.ts';
import { type AddressOf, FRAME, FROM, GROUP, Lanes, RESULTS, SCRATCH, TO } from './lanes.ts';
import { assignLocals } from './locals.ts';
import type { Schedule, Task } from './schedule.ts';
import { type Assembler, assemble, Plain, Simd, VECTOR_BYTES } from './wasm.ts';

/**
 * A module whose `run(from, to)` works those frames of the ring for each group of four voices. With
 * one voice, all lanes hold the same, so that a mono value is ready for any group.
 */
export function encode(schedule: Schedule, addressOf: AddressOf): Uint8Array<ArrayBuffer> {
  return new Encoder(new Lanes(schedule.voices, addressOf)).module(schedule);
}

/** A cell is loaded where it is used, which is as fast as a spilled local, unless each lane has its own. */
const isInline = ({ op, twins }: Task): boolean => op.code === 'cell' && !twins;

class Encoder {
  readonly #lanes: Lanes;
  readonly #out: Assembler;

  constructor(lanes: Lanes) {
    this.#lanes = lanes;
    this.#out = lanes.out;
  }

  module(schedule: Schedule): Uint8Array<ArrayBuffer> {
    const { out, groups, abreast } = this.#lanes;
    const { setup, updates } = schedule;
    const loop = interleave(schedule.loop, abreast);
    const locals = assignLocals({ ...schedule, loop }, (task) => this.#lanes.halves(task) * abreast);
    // The first group goes last, so that a tap is left with the first voice.
    out
      .i32((groups - abreast) * VECTOR_BYTES)
      .set(GROUP)
      .plain(Plain.loop, Plain.noResult);
    for (const task of setup) this.#task(task);
    out.get(FROM).set(FRAME).plain(Plain.loop, Plain.noResult);
    for (const task of loop) this.#task(task);
    this.#advanceStates(updates);
    out.get(FRAME).i32(1).plain(Plain.add).tee(FRAME).get(TO).plain(Plain.ltS, Plain.brIf, 0, Plain.end);
    for (const update of updates) this.#eachSide(() => this.#saveState(update));
    out
      .get(GROUP)
      .i32(abreast * VECTOR_BYTES)
      .plain(Plain.sub)
      .tee(GROUP);
    out.i32(0).plain(Plain.geS, Plain.brIf, 0, Plain.end);
    return assemble(out, SCRATCH - FRAME, RESULTS - SCRATCH + locals);
  }

  #eachSide(write: () => void): void {
    const lanes = this.#lanes;
    for (lanes.side = lanes.abreast - 1; lanes.side >= 0; lanes.side--) write();
  }

  #task(task: Task): void {
    if (task.op.code === 'guard') this.#guard(task);
    else this.#eachSide(() => this.#step(task));
  }

  #step(task: Task): void {
    const lanes = this.#lanes;
    const { code } = task.op;
    if (code === 'write') {
      this.#arg(task, 0);
      lanes.store(task);
    } else if (code === 'scatter') this.#scatter(task);
    else if (code === 'rarely') this.#branch(task);
    else if (!isInline(task)) {
      for (let half = 0; half < lanes.halves(task); half++)
        this.#compute(task, half).set(lanes.local(task, half));
    }
  }

  /** Puts an argument on the stack. */
  #arg({ args }: Task, index: number, half = 0): Assembler {
    const source = args[index] as Task;
    return isInline(source) ? this.#lanes.load(source) : this.#out.get(this.#lanes.local(source, half));
  }

  #compute(task: Task, half: number): Assembler {
    const [out, lanes] = [this.#out, this.#lanes];
    const { code, value = 0, wide, args } = task.op;
    switch (code) {
      case 'constant':
        return out.splat(value, wide);
      case 'integer':
        return out.integers((lane) => lanes.opAt(task, lane).value ?? 0);
      case 'address':
        return out.integers((lane) => lanes.addressAt(task, lane));
      case 'lanes':
        return out.integers((lane) => (lane < value ? -1 : 0));
      case 'voice':
        out.get(GROUP).i32(2).plain(Plain.shrU).simd(Simd.i32Splat);
        return out.integers((lane) => LANES * lanes.side + lane).instruction('iadd');
      case 'frame':
        out.i32(CLOCK_ADDRESS).plain(Plain.f64Load).offset(0).get(FRAME);
        return out.plain(Plain.f64FromInt, Plain.f64Add).simd(Simd.f64Splat);
      case 'cell':
      case 'state':
      case 'read':
        return lanes.load(task, half);
      case 'row':
        return lanes.row(task.op).i32(lanes.addressAt(task, 0)).plain(Plain.add).simd(Simd.i32Splat);
      case 'gather':
        return this.#gather(task);
      case 'shift': {
        const [left, right] = wide ? [Simd.wideShl, Simd.wideShrU] : [Simd.shl, Simd.shrU];
        return this.#arg(task, 0, half)
          .i32(Math.abs(value))
          .simd(value < 0 ? right : left);
      }
      case 'upper':
        this.#arg(task, 0);
        return this.#arg(task, 0, lanes.isPoly ? 1 : 0).shuffle((lane) => 2 * lane + 1);
      case 'rotate':
        return permute(this.#arg(task, 0), (lane) => (lane + value) % LANES);
      case 'widen':
        this.#arg(task, 0);
        return (half === 0 ? out : permute(out, (lane) => 2 + (lane % 2))).instruction('widen');
      default:
        if (args[0]?.wide && !wide) return this.#narrow(task);
        for (let index = 0; index < args.length; index++) this.#arg(task, index, half);
        return out.instruction(code as Instruction, wide);
    }
  }

  /** Makes four floats or integers of two pairs of doubles. */
  #narrow(task: Task): Assembler {
    const half = (index: number): Assembler =>
      this.#arg(task, 0, index).instruction(task.op.code as Instruction, true);
    if (!this.#lanes.isPoly) return permute(half(0), () => 0);
    half(0);
    return half(1).shuffle((lane) => (lane < 2 ? lane : lane + 2));
  }

  #laneAddress(task: Task, lane: number): Assembler {
    return this.#arg(task, 0).simd(Simd.i32Extract).plain(lane);
  }

  #gather(task: Task): Assembler {
    const lanes = this.#lanes.isPoly ? LANES : 1;
    for (let lane = lanes - 1; lane >= 0; lane--) this.#laneAddress(task, lane);
    const offset = 4 * (task.op.value ?? 0);
    this.#out.simd(Simd.load32Splat).offset(offset);
    for (let lane = 1; lane < lanes; lane++) this.#out.simd(Simd.load32Lane).offset(offset).plain(lane);
    return this.#out;
  }

  #scatter(task: Task): void {
    for (let lane = 0; lane < (this.#lanes.isPoly ? LANES : 1); lane++) {
      this.#laneAddress(task, lane);
      this.#arg(task, 1)
        .simd(Simd.store32Lane)
        .offset(4 * (task.op.value ?? 0))
        .plain(lane);
    }
  }

  /** A finite number less itself has no bit set. One test of their sum serves all sides. */
  #guard(task: Task): void {
    const [out, lanes] = [this.#out, this.#lanes];
    this.#eachSide(() => this.#arg(task, 0).tee(lanes.local(task)));
    for (let side = 1; side < lanes.abreast; side++) out.instruction('add');
    out.tee(SCRATCH).get(SCRATCH).instruction('sub').simd(Simd.anyTrue).plain(Plain.if, Plain.noResult);
    out.i32(ALARM_ADDRESS).i32(1).plain(Plain.i32Store).offset(0);
    this.#eachSide(() => {
      const result = lanes.local(task);
      out.get(result).get(result).get(result).instruction('sub').tee(SCRATCH);
      out.get(SCRATCH).instruction('eq').instruction('and').set(result);
      lanes.load(task).get(SCRATCH).instruction('or');
      lanes.store(task);
    });
    out.plain(Plain.end);
  }

  #branch(task: Task): void {
    const result = this.#lanes.local(task);
    this.#out.splat(0).set(result);
    this.#arg(task, 0).simd(Simd.anyTrue).plain(Plain.if, Plain.noResult);
    for (const inner of task.branch ?? []) this.#step(inner);
    this.#arg(task, 0);
    this.#arg(task, 1).instruction('and').set(result).plain(Plain.end);
  }

  /** All new values go on the stack first, as one state's may be another's old one. */
  #advanceStates(updates: readonly Task[]): void {
    const targets: number[] = [];
    for (const update of updates) {
      const state = update.args[1] as Task;
      for (let half = 0; half < this.#lanes.halves(state); half++) {
        this.#eachSide(() => {
          this.#arg(update, 0, half);
          targets.push(this.#lanes.local(state, half));
        });
      }
    }
    for (const local of targets.reverse()) this.#out.set(local);
  }

  /** A tail that has died away is saved as zero, before it gets down to the denormals. */
  #saveState(update: Task): void {
    const state = update.args[1] as Task;
    const { wide } = state.op;
    for (let half = 0; half < this.#lanes.halves(state); half++) {
      const local = this.#lanes.local(state, half);
      const out = this.#out.get(local);
      if (update.op.value === undefined) {
        out
          .splat(SILENCE, wide)
          .get(local)
          .instruction('abs', wide)
          .instruction('lt', wide)
          .instruction('and');
      }
      this.#lanes.store(state, half);
    }
  }
}

const permute = (out: Assembler, sourceOf: (lane: number) => number): Assembler =>
  out.tee(SCRATCH).get(SCRATCH).shuffle(sourceOf);
