import { type Block, groupsOf, LANES, type Op, QUANTUM, RING_FRAMES, rowBytes } from '../ir.ts';
import type { Task } from './schedule.ts';
import { Assembler, Plain, Simd, VECTOR_BYTES } from './wasm.ts';

// The function's two parameters, then its locals. GROUP counts bytes: 16 for each four voices.
export const [FROM, TO, FRAME, GROUP, SCRATCH, RESULTS] = [0, 1, 2, 3, 4, 5];

export type AddressOf = (block: Block) => number;

const blockOf = ({ block, port, lag }: Op): Block => (block ?? (lag > 0 ? port?.ring : port?.block)) as Block;

/** Knows where a kernel's values are, in its locals and in memory, and moves them between the two. */
export class Lanes {
  readonly out = new Assembler();
  readonly isPoly: boolean;
  readonly groups: number;
  /** How many groups go through the loop side by side, so that some work while others wait for a result. */
  readonly abreast: number;
  /** Which of those is being written. */
  side = 0;
  readonly #addressOf: AddressOf;

  constructor(voices: number, addressOf: AddressOf) {
    this.#addressOf = addressOf;
    this.isPoly = voices > 1;
    this.groups = groupsOf(voices);
    this.abreast = [4, 3, 2].find((count) => this.groups % count === 0) ?? 1;
  }

  halves({ op }: Task): number {
    return op.wide && this.isPoly ? 2 : 1;
  }

  local({ local }: Task, half = 0): number {
    return RESULTS + local + half * this.abreast + this.side;
  }

  /** The operation that a lane does. Lanes beyond the last twin repeat its work. */
  opAt({ op, twins }: Task, lane: number): Op {
    return twins?.[Math.min(LANES * this.side + lane, twins.length - 1)] ?? op;
  }

  addressAt(task: Task, lane: number): number {
    return this.#addressOf(blockOf(this.opAt(task, lane)));
  }

  /** Puts on the stack what the task's block holds for these lanes, and for a port in this frame. */
  load(task: Task, half = 0): Assembler {
    const { out } = this;
    const { wide } = task.op;
    if (blockOf(task.op).voices > 1)
      return this.#base(task).simd(Simd.load).offset(this.#vectorAddress(task, half));
    const [first = 0, ...others] = this.#laneAddresses(task, half);
    for (const _ of others) this.#base(task);
    this.#base(task)
      .simd(wide ? Simd.load64Splat : Simd.load32Splat)
      .offset(first);
    for (const [index, address] of others.entries()) {
      out
        .simd(wide ? Simd.load64Lane : Simd.load32Lane)
        .offset(address)
        .plain(index + 1);
    }
    return out;
  }

  /** The reverse, from the stack. Of several voices, a block for one gets the first. */
  store(task: Task, half = 0): void {
    const out = this.out.set(SCRATCH);
    if (blockOf(task.op).voices > 1) {
      this.#base(task).get(SCRATCH).simd(Simd.store).offset(this.#vectorAddress(task, half));
      return;
    }
    for (const [lane, address] of this.#laneAddresses(task, half).entries()) {
      this.#base(task).get(SCRATCH);
      out
        .simd(task.op.wide ? Simd.store64Lane : Simd.store32Lane)
        .offset(address)
        .plain(lane);
    }
  }

  /** Puts on the stack how far into a port's block this frame is. */
  row(op: Op): Assembler {
    const out = this.out.get(FRAME);
    const isRing = op.lag > 0 || (op.code === 'write' && op.value === RING_FRAMES);
    if (op.lag > 0) out.i32(op.lag).plain(Plain.sub);
    return out
      .i32((isRing ? RING_FRAMES : QUANTUM) - 1)
      .plain(Plain.and)
      .i32(rowBytes(blockOf(op).voices))
      .plain(Plain.mul);
  }

  /** Puts on the stack the part of an address that changes as the kernel runs. */
  #base({ op }: Task): Assembler {
    const out = op.code === 'read' || op.code === 'write' ? this.row(op) : this.out.i32(0);
    if (blockOf(op).voices === 1 || (op.code === 'read' && op.value !== undefined)) return out;
    if (op.wide) out.get(GROUP).plain(Plain.add);
    return out.get(GROUP).plain(Plain.add);
  }

  #vectorAddress(task: Task, half: number): number {
    const { code, value, wide } = task.op;
    const group = code === 'read' ? (value ?? this.side) : this.side;
    return this.addressAt(task, 0) + ((wide ? 2 : 1) * group + half) * VECTOR_BYTES;
  }

  /** One address, if all lanes have the same. */
  #laneAddresses(task: Task, half: number): number[] {
    if (!task.twins) return [this.addressAt(task, 0)];
    const count = task.op.wide ? 2 : LANES;
    const addresses = Array.from({ length: count }, (_, lane) => this.addressAt(task, count * half + lane));
    return addresses.every((address) => address === addresses[0]) ? addresses.slice(0, 1) : addresses;
  }
}
