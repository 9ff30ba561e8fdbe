import { JOB_GROUP, JOB_SLOTS, JOB_WORDS, LANES, VECTOR_BYTES } from '../../memory-map.ts';
import { type Access, accessOf } from '../kernel/access.ts';
import { flattened, jobsAtOnce, type Kernel, type Statement } from '../kernel/kernel.ts';
import { Assembler, Plain, Simd } from './assembler.ts';

/**
 * The function's parameters: where its list of jobs starts and ends, and its frames. Then its first locals.
 * TURN is the frame of the first leg, and FRAME that of the leg in hand.
 */
export const [JOB, JOBS_END, FROM, TO, FRAME, TURN, POINTERS] = [0, 1, 2, 3, 4, 5, 6];

const MOVING_CODES = new Set(['read', 'readGroup', 'write']);

/** Knows where a kernel's values are, in its locals and in memory, and moves them between the two. */
export class Addressing {
  readonly out = new Assembler();
  /** The index of the first local that is a vector. It is a temporary, and the locals of the statements follow it. */
  readonly scratch: number;
  /** A kernel runs up to four registers side by side. This says which of them the code is being written for. */
  side = 0;
  readonly #kernel: Kernel;
  readonly #jobs: number;
  /** The buffers that the loop goes through. Each has a local for every job, which holds its address. */
  readonly #pointers = new Map<string, { readonly index: number; readonly access: Access }>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#jobs = jobsAtOnce(kernel);
    for (const { op } of flattened(kernel.legs.flatMap(({ statements }) => statements))) {
      if (!MOVING_CODES.has(op.code)) continue;
      const access = accessOf(op, kernel);
      if (!this.#pointers.has(keyOf(access)))
        this.#pointers.set(keyOf(access), { index: this.#pointers.size, access });
    }
    this.scratch = POINTERS + this.#pointers.size * this.#jobs;
  }

  /** Four doubles take two registers. */
  halves({ op }: Statement): number {
    return op.wide && this.#kernel.lanes !== 'one' ? 2 : 1;
  }

  local({ local }: Statement, half = 0): number {
    return this.scratch + 1 + local + half * this.#kernel.abreast + this.side;
  }

  /** The jobs in the register that is being written: one for each lane, or a single one for all four. */
  get sideJobs(): number[] {
    return this.#kernel.lanes === 'copies'
      ? [0, 1, 2, 3].map((lane) => LANES * this.side + lane)
      : [this.side];
  }

  setPointers(): void {
    for (const { index, access } of this.#pointers.values()) {
      for (let job = 0; job < this.#jobs; job++)
        this.#start(access, job).set(POINTERS + index * this.#jobs + job);
    }
  }

  jobWord(job: number, word: number): Assembler {
    return this.out
      .get(JOB)
      .plain(Plain.i32Load)
      .offset(4 * (job * JOB_WORDS + word));
  }

  slot(slot: number, job: number): Assembler {
    return this.jobWord(job, JOB_SLOTS)
      .plain(Plain.i32Load)
      .offset(4 * slot);
  }

  /** Puts on the stack what a statement's region holds for these lanes, and for a buffer in this frame. */
  load({ op }: Statement, half: number): Assembler {
    const [{ out }, access] = [this, accessOf(op, this.#kernel)];
    if (access.isVector)
      return this.#address(access, this.side)
        .simd(Simd.load)
        .offset(access.offset + half * VECTOR_BYTES);
    const jobs = this.#jobsOfHalf(op.wide, half);
    for (const job of jobs.toReversed()) this.#address(access, job);
    out.simd(op.wide ? Simd.load64Splat : Simd.load32Splat).offset(access.offset);
    for (let lane = 1; lane < jobs.length; lane++)
      out
        .simd(op.wide ? Simd.load64Lane : Simd.load32Lane)
        .offset(access.offset)
        .plain(lane);
    return out;
  }

  /** Stores a statement's argument. A mono region gets the first lane. */
  store({ op, args }: Statement): void {
    const [source, access] = [args[0] as Statement, accessOf(op, this.#kernel)];
    const { wide } = source.op;
    const halves = access.isVector || this.#kernel.lanes === 'copies' ? this.halves(source) : 1;
    for (let half = 0; half < halves; half++) {
      for (const [lane, job] of this.#jobsOfHalf(wide, half).entries()) {
        const out = this.#address(access, job).get(this.local(source, half));
        if (access.isVector) out.simd(Simd.store).offset(access.offset + half * VECTOR_BYTES);
        else
          out
            .simd(wide ? Simd.store64Lane : Simd.store32Lane)
            .offset(access.offset)
            .plain(lane);
      }
    }
  }

  #jobsOfHalf(wide: boolean, half: number): number[] {
    const jobs = this.sideJobs;
    return wide && jobs.length > 1 ? jobs.slice(2 * half, 2 * half + 2) : jobs;
  }

  /** Puts an address on the stack, less the constant offset that the load or store itself adds. */
  #address(access: Access, job: number): Assembler {
    const pointer = access.perFrame > 0 && this.#pointers.get(keyOf(access));
    if (!pointer) return this.#start(access, job);
    const out = this.out.get(POINTERS + pointer.index * this.#jobs + job);
    return out.get(FRAME).i32(Math.log2(access.perFrame)).plain(Plain.shl, Plain.add);
  }

  #start({ slot, perGroup }: Access, job: number): Assembler {
    const out = this.slot(slot, job);
    return perGroup === 0 ? out : this.jobWord(job, JOB_GROUP).i32(perGroup).plain(Plain.mul, Plain.add);
  }
}

const keyOf = ({ slot, perGroup }: Access): string => `${slot} ${perGroup}`;
