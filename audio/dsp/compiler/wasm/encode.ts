import type { Instruction, Region } from '../../ir.ts';
import {
  CACHE_LINE_BYTES,
  JOB_GROUP,
  JOB_RESULT,
  JOB_WORDS,
  LANES,
  PREFETCH_BYTES,
} from '../../memory-map.ts';
import { jobsAtOnce, type Kernel, type Leg, type Statement, shuffleOf } from '../kernel/kernel.ts';
import { Addressing, FRAME, FROM, JOB, JOBS_END, TO, TURN } from './addressing.ts';
import { type Assembler, type FunctionBody, functionBody, Plain, Simd } from './assembler.ts';
import { assignLocals } from './locals.ts';

const bodies = new WeakMap<Kernel, FunctionBody>();

/** The code of `run(jobs, jobsEnd, from, to)`, which works those frames for each job in the list. */
export function encode(kernel: Kernel): FunctionBody {
  const body = bodies.get(kernel) ?? new Encoder(kernel).body();
  bodies.set(kernel, body);
  return body;
}

class Encoder {
  readonly #kernel: Kernel;
  readonly #places: Addressing;
  readonly #out: Assembler;
  /**
   * Whether the lanes hold different values. Each then needs its own load in a gather, and four doubles take
   * two registers.
   */
  readonly #isFull: boolean;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#places = new Addressing(kernel);
    this.#out = this.#places.out;
    this.#isFull = kernel.lanes !== 'one';
  }

  body(): FunctionBody {
    const [kernel, places, out] = [this.#kernel, this.#places, this.#out];
    const locals = assignLocals(kernel, (statement) => places.halves(statement) * kernel.abreast);
    out.plain(Plain.loop, Plain.noResult);
    places.setPointers();
    this.#write(kernel.setup);
    this.#loop();
    this.#write(kernel.finish);
    out
      .get(JOB)
      .i32(4 * JOB_WORDS * jobsAtOnce(kernel))
      .plain(Plain.add)
      .tee(JOB);
    out.get(JOBS_END).plain(Plain.ltS, Plain.brIf, 0, Plain.end);
    return functionBody(out, places.scratch - FRAME, 1 + locals);
  }

  #loop(): void {
    const [out, { legs, stride }] = [this.#out, this.#kernel];
    const turn = legs.length > 1 ? TURN : FRAME;
    out.get(FROM).set(turn).plain(Plain.loop, Plain.noResult);
    for (const [index, { statements, carries }] of [...legs.entries()].reverse()) {
      // In the first and the last turns, some legs have no frame to work on.
      if (turn === TURN) {
        out
          .get(TURN)
          .i32(index * stride)
          .plain(Plain.sub)
          .tee(FRAME)
          .get(FROM)
          .plain(Plain.sub);
        out.get(TO).get(FROM).plain(Plain.sub, Plain.ltU, Plain.if, Plain.noResult);
      }
      this.#write(statements);
      this.#carry(carries);
      if (turn === TURN) out.plain(Plain.end);
    }
    out.get(turn).i32(stride).plain(Plain.add).tee(turn).get(TO);
    if (turn === TURN) out.i32((legs.length - 1) * stride).plain(Plain.add);
    out.plain(Plain.ltS, Plain.brIf, 0, Plain.end);
  }

  #eachSide(write: () => void): void {
    const places = this.#places;
    for (places.side = 0; places.side < this.#kernel.abreast; places.side++) write();
  }

  #write(statements: readonly Statement[]): void {
    for (const statement of statements) this.#eachSide(() => this.#statement(statement));
  }

  #statement(statement: Statement): void {
    const places = this.#places;
    const { code } = statement.op;
    if (code === 'write' || code === 'save') places.store(statement);
    else if (code === 'scatter') this.#scatter(statement);
    else if (code === 'scatterRun') this.#scatterRun(statement);
    else if (code === 'prefetch') this.#prefetch(statement);
    else if (code === 'rarely') this.#branch(statement);
    else if (code === 'report') this.#report(statement);
    else
      for (let half = 0; half < places.halves(statement); half++)
        this.#compute(statement, half).set(places.local(statement, half));
  }

  /** Puts an argument on the stack. */
  #arg({ args }: Statement, index: number, half = 0): Assembler {
    return this.#out.get(this.#places.local(args[index] as Statement, half));
  }

  #compute(statement: Statement, half: number): Assembler {
    const [out, places] = [this.#out, this.#places];
    const { code, value, wide, args } = statement.op;
    switch (code) {
      case 'constant':
        return out.splat(value, wide);
      case 'integer':
        return out.integers(() => value);
      case 'address':
        return this.#address(statement.op.region as Region);
      case 'voice':
        places.jobWord(places.side, JOB_GROUP).i32(LANES).plain(Plain.mul).simd(Simd.i32Splat);
        return out.integers((lane) => lane).instruction('iadd');
      case 'offset':
        out.get(FRAME).simd(Simd.i32Splat);
        return this.#kernel.lanes === 'frames' ? out.integers((lane) => lane).instruction('iadd') : out;
      case 'load':
      case 'read':
      case 'readGroup':
        return places.load(statement, half);
      case 'copy':
      case 'variable':
        return this.#arg(statement, 0, half);
      case 'gather':
        return this.#gather(statement);
      case 'gatherRun':
        return this.#laneAddress(statement, value & 3)
          .simd(Simd.load)
          .offset(4 * (value >> 2));
      case 'shift': {
        const [left, right] = wide ? [Simd.wideShl, Simd.wideShrU] : [Simd.shl, Simd.shrU];
        return this.#arg(statement, 0, half)
          .i32(Math.abs(value))
          .simd(value < 0 ? right : left);
      }
      case 'lower':
      case 'upper':
        this.#arg(statement, 0);
        return this.#arg(statement, 0, Number(this.#isFull)).shuffle(
          (lane) => 2 * lane + Number(code === 'upper'),
        );
      case 'join':
        this.#arg(statement, 0);
        return this.#arg(statement, 1).shuffle((lane) => 2 * half + (lane >> 1) + LANES * (lane & 1));
      case 'shuffle': {
        const { registers, words } = shuffleOf(statement.op, half);
        for (const register of registers) this.#arg(statement, ...register);
        return out.shuffle((lane) => words[lane] as number);
      }
      case 'widen':
        this.#arg(statement, 0);
        return (half === 0 ? out : this.#permute((lane) => 2 + (lane % 2))).instruction('widen');
      default:
        if (args[0]?.wide && !wide) return this.#narrow(statement);
        for (let index = 0; index < args.length; index++) this.#arg(statement, index, half);
        return out.instruction(code as Instruction, wide);
    }
  }

  #permute(sourceOf: (lane: number) => number): Assembler {
    return this.#out.tee(this.#places.scratch).get(this.#places.scratch).shuffle(sourceOf);
  }

  #address(region: Region): Assembler {
    const { slot, offset } = this.#kernel.locate(region);
    for (const [lane, job] of this.#places.sideJobs.entries()) {
      const out = this.#places.slot(slot, job).i32(offset).plain(Plain.add);
      if (lane === 0) out.simd(Simd.i32Splat);
      else out.simd(Simd.i32Replace).plain(lane);
    }
    return this.#out;
  }

  /** Converts four doubles, which fill two registers, to four floats or integers in one. */
  #narrow(statement: Statement): Assembler {
    const half = (index: number): Assembler =>
      this.#arg(statement, 0, index).instruction(statement.op.code as Instruction, true);
    half(0);
    return this.#isFull ? half(1).shuffle((lane) => (lane < 2 ? lane : lane + 2)) : this.#permute(() => 0);
  }

  #laneAddress(statement: Statement, lane: number): Assembler {
    return this.#arg(statement, 0).simd(Simd.i32Extract).plain(lane);
  }

  #gather(statement: Statement): Assembler {
    const lanes = this.#isFull ? LANES : 1;
    for (let lane = lanes - 1; lane >= 0; lane--) this.#laneAddress(statement, lane);
    const offset = 4 * statement.op.value;
    this.#out.simd(Simd.load32Splat).offset(offset);
    for (let lane = 1; lane < lanes; lane++) this.#out.simd(Simd.load32Lane).offset(offset).plain(lane);
    return this.#out;
  }

  #scatter(statement: Statement): void {
    for (let lane = 0; lane < (this.#isFull ? LANES : 1); lane++) {
      this.#laneAddress(statement, lane);
      this.#arg(statement, 1)
        .simd(Simd.store32Lane)
        .offset(4 * statement.op.value)
        .plain(lane);
    }
  }

  #scatterRun(statement: Statement): void {
    this.#laneAddress(statement, 0);
    this.#arg(statement, 1)
      .simd(Simd.store)
      .offset(4 * statement.op.value);
  }

  /** WebAssembly has no prefetch. A load that is dropped serves, as it might trap and so is not left out. */
  #prefetch(statement: Statement): void {
    for (let ahead = CACHE_LINE_BYTES; ahead <= PREFETCH_BYTES; ahead += CACHE_LINE_BYTES) {
      for (let lane = 0; lane < LANES; lane++)
        this.#laneAddress(statement, lane).plain(Plain.i32Load).offset(ahead).plain(Plain.drop);
    }
  }

  #report(statement: Statement): void {
    const jobs = this.#places.sideJobs;
    for (const [lane, job] of jobs.entries()) {
      const out = this.#out.get(JOB);
      this.#places.jobWord(job, JOB_RESULT).i32(statement.op.value).i32(0);
      if (jobs.length > 1) this.#laneAddress(statement, lane);
      else this.#arg(statement, 0).simd(Simd.anyTrue);
      out.plain(Plain.select, Plain.or, Plain.i32Store).offset(4 * (job * JOB_WORDS + JOB_RESULT));
    }
  }

  #branch(statement: Statement): void {
    const result = this.#places.local(statement);
    this.#out.splat(0).set(result);
    this.#arg(statement, 0).simd(Simd.anyTrue).rarelyIf();
    for (const inner of statement.branch ?? []) this.#statement(inner);
    this.#arg(statement, 0);
    this.#arg(statement, 1).instruction('and').set(result).plain(Plain.end);
  }

  /** All new values go on the stack first, as one variable's may be another's old one. */
  #carry(carries: Leg['carries']): void {
    const [places, targets] = [this.#places, [] as number[]];
    for (const { variable, next } of carries) {
      for (let half = 0; half < places.halves(variable); half++) {
        this.#eachSide(() => {
          this.#out.get(places.local(next, half));
          targets.push(places.local(variable, half));
        });
      }
    }
    for (const local of targets.reverse()) this.#out.set(local);
  }
}
