// Writes a kernel as C. Each operation is a macro on four lanes, which audio/export/c/runtime defines.
import type { Instruction, KernelCode, Region } from '../../ir.ts';
import { LANES, VECTOR_BYTES } from '../../memory-map.ts';
import { type Access, accessOf } from '../kernel/access.ts';
import { jobsAtOnce, type Kernel, type Leg, type Statement, shuffleOf } from '../kernel/kernel.ts';
import { doubleBits, floatBits, type KernelSource, numeral, sourceOf } from './source.ts';

/** For single precision or integers, then for 64 bits if that differs. */
const MACROS: Readonly<Record<Exclude<Instruction, 'widen' | 'narrow'>, readonly [string, string?]>> = {
  eq: ['f_eq', 'd_eq'],
  ne: ['f_ne', 'd_ne'],
  lt: ['f_lt', 'd_lt'],
  le: ['f_le', 'd_le'],
  and: ['v_and'],
  andNot: ['v_and_not'],
  or: ['v_or'],
  xor: ['v_xor'],
  select: ['v_select'],
  floor: ['f_floor', 'd_floor'],
  nearest: ['f_nearest', 'd_nearest'],
  iadd: ['i_add', 'l_add'],
  isub: ['i_sub'],
  imul: ['i_mul', 'l_mul'],
  imin: ['i_min'],
  imax: ['i_max'],
  abs: ['f_abs', 'd_abs'],
  neg: ['f_neg', 'd_neg'],
  sqrt: ['f_sqrt', 'd_sqrt'],
  add: ['f_add', 'd_add'],
  sub: ['f_sub', 'd_sub'],
  mul: ['f_mul', 'd_mul'],
  div: ['f_div', 'd_div'],
  min: ['f_min', 'd_min'],
  max: ['f_max', 'd_max'],
  toInt: ['f_to_int'],
  fromInt: ['i_to_float'],
};

type Effect = 'write' | 'save' | 'scatter' | 'scatterRun' | 'prefetch' | 'rarely' | 'report';

const ALL_LANES = [0, 1, 2, 3];
const call = (name: string, ...args: (string | number)[]): string => `${name}(${args.join(', ')})`;

/** The body of a function that works the frames `from` up to `to` for each `job` up to `end`, in the memory `m`. */
export const encodeAsC = (kernel: Kernel): KernelSource => sourceOf(new Encoder(kernel).body());

class Encoder {
  readonly #kernel: Kernel;
  /** Whether the lanes differ, and so each needs its own gather, and four doubles two registers. */
  readonly #isFull: boolean;
  readonly #lines: string[] = [];
  readonly #numbers = new Map<Statement, number>();
  readonly #declared = new Set<string>();
  readonly #read = new Set<string>();
  /** By the address that each holds. They are set ahead of the loop, as any store might change a slot for all C knows. */
  readonly #pointers = new Map<string, string>();
  /** A kernel runs up to four registers side by side. This says which of them the code is being written for. */
  #side = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#isFull = kernel.lanes !== 'one';
  }

  body(): string {
    const { setup, legs, finish, stride } = this.#kernel;
    this.#write(setup);
    this.#lines.push('do {');
    for (const [index, { statements, carries }] of [...legs.entries()].reverse()) {
      // In the first and the last turns, some legs have no frame to work on.
      this.#lines.push(
        `frame = turn - ${index * stride};`,
        legs.length > 1 ? 'if (frame >= from && frame < to) {' : '{',
      );
      this.#write(statements);
      this.#carry(carries);
      this.#lines.push('}');
    }
    this.#lines.push(`} while ((turn += ${stride}) < to + ${(legs.length - 1) * stride});`);
    this.#write(finish);
    const declared = [...this.#declared];
    return [
      `for (; job < end; job += ${jobsAtOnce(this.#kernel)}) {`,
      'ptrdiff_t turn = from, frame = from;',
      '(void)frame;',
      ...[...this.#pointers].map(([address, name]) => `unsigned char *const ${name} = ${address};`),
      ...(declared.length > 0 ? [`vector ${declared.map((name) => `${name} = {0}`).join(', ')};`] : []),
      ...this.#lines,
      ...declared.filter((name) => !this.#read.has(name)).map((name) => `(void)${name};`),
      '}',
    ].join('\n');
  }

  #eachSide(write: () => void): void {
    for (this.#side = 0; this.#side < this.#kernel.abreast; this.#side++) write();
  }

  #write(statements: readonly Statement[]): void {
    for (const statement of statements) this.#eachSide(() => this.#statement(statement));
  }

  #halves({ op }: Statement): number[] {
    return op.wide && this.#isFull ? [0, 1] : [0];
  }

  /** The jobs in the register that is being written: one for each lane, or a single one for all four. */
  get #jobs(): number[] {
    return this.#kernel.lanes === 'copies'
      ? ALL_LANES.map((lane) => LANES * this.#side + lane)
      : [this.#side];
  }

  #name(statement: Statement, half = 0): string {
    if (!this.#numbers.has(statement)) this.#numbers.set(statement, this.#numbers.size);
    return `${'abcd'[this.#side]}${this.#numbers.get(statement)}${half ? 'h' : ''}`;
  }

  #value(statement: Statement, half = 0): string {
    const name = this.#name(statement, half);
    this.#read.add(name);
    return name;
  }

  #arg({ args }: Statement, index: number, half = 0): string {
    return this.#value(args[index] as Statement, half);
  }

  #assign(name: string, value: string): void {
    this.#declared.add(name);
    this.#lines.push(`${name} = ${value};`);
  }

  #statement(statement: Statement): void {
    const code = statement.op.code as KernelCode;
    if (code === 'write' || code === 'save') this.#store(statement);
    else if (code === 'scatter') this.#scatter(statement);
    else if (code === 'scatterRun')
      this.#lines.push(
        `${call('store_all', this.#laneAddresses(statement)[0] as string, this.#arg(statement, 1))};`,
      );
    else if (code === 'prefetch')
      this.#lines.push(...this.#laneAddresses(statement).map((address) => `${call('prefetch', address)};`));
    else if (code === 'rarely') this.#branch(statement);
    else if (code === 'report') this.#report(statement);
    else
      for (const half of this.#halves(statement))
        this.#assign(this.#name(statement, half), this.#compute(code, statement, half));
  }

  #compute(code: Exclude<KernelCode, Effect>, statement: Statement, half: number): string {
    const { value, wide, args, region } = statement.op;
    const arg = (index: number, which = half): string => this.#arg(statement, index, which);
    const bothHalves = (name: string): string => call(name, arg(0, 0), arg(0, Number(this.#isFull)));
    const counting = (first: string): string => call('v_count', first);
    switch (code) {
      case 'constant':
        return wide
          ? call('v_wide', ...doubleBits(value).map(numeral))
          : call('v_all', numeral(floatBits(value)));
      case 'integer':
        return call('v_all', numeral(value));
      case 'address': {
        const { slot, offset } = this.#kernel.locate(region as Region);
        const words = this.#jobs.map((job) => `job[${job}].slots[${slot}].u + ${numeral(offset)}`);
        return call(words.length > 1 ? 'v_lanes' : 'v_all', ...words);
      }
      case 'voice':
        return counting(`job[${this.#side}].group * ${LANES}`);
      case 'offset':
        return this.#kernel.lanes === 'frames' ? counting('frame') : call('v_all', 'frame');
      case 'load':
      case 'read':
      case 'readGroup':
        return this.#load(statement, half);
      case 'copy':
      case 'variable':
        return arg(0);
      case 'gather': {
        const addresses = this.#laneAddresses(statement);
        return call(this.#isFull ? 'load_lanes' : 'load_one', ...addresses);
      }
      case 'gatherRun':
        return call('load_all', `m + v_lane(${arg(0)}, ${value & 3}) + ${4 * (value >> 2)}`);
      case 'shift':
        return call(`${wide ? 'l' : 'i'}_${value < 0 ? 'right' : 'left'}`, arg(0), Math.abs(value));
      case 'lower':
        return bothHalves('l_lower');
      case 'upper':
        return bothHalves('l_upper');
      case 'narrow':
        return bothHalves('d_narrow');
      case 'join':
        return call('l_join', arg(0, 0), arg(1, 0), 2 * half);
      case 'widen':
        return call(half === 0 ? 'f_widen_low' : 'f_widen_high', arg(0, 0));
      case 'shuffle': {
        const { registers, words } = shuffleOf(statement.op, half);
        return call('v_shuffle', ...registers.map((register) => arg(...register)), ...words);
      }
      default: {
        if (code === 'toInt' && args[0]?.wide) return bothHalves('d_to_int');
        const [single, double = single] = MACROS[code];
        return call(wide ? double : single, ...args.map((_, index) => arg(index)));
      }
    }
  }

  #address({ slot, offset, perGroup, perFrame }: Access, job: number, extra = 0): string {
    const group = perGroup > 0 ? ` + (size_t)job[${job}].group * ${numeral(perGroup)}` : '';
    const start = `m + job[${job}].slots[${slot}].u${group}`;
    if (!this.#pointers.has(start)) this.#pointers.set(start, `p${this.#pointers.size}`);
    return `${this.#pointers.get(start)} + ${numeral(offset + extra)}${perFrame > 0 ? ` + ${perFrame} * frame` : ''}`;
  }

  #jobsOfHalf(wide: boolean, half: number): number[] {
    const jobs = this.#jobs;
    return wide && jobs.length > 1 ? jobs.slice(2 * half, 2 * half + 2) : jobs;
  }

  #load({ op }: Statement, half: number): string {
    const access = accessOf(op, this.#kernel);
    if (access.isVector) return call('load_all', this.#address(access, this.#side, half * VECTOR_BYTES));
    const addresses = this.#jobsOfHalf(op.wide, half).map((job) => this.#address(access, job));
    if (op.wide) return call('load_pair', addresses[0] as string, addresses.at(-1) as string);
    return call(addresses.length > 1 ? 'load_lanes' : 'load_one', ...addresses);
  }

  /** A mono region gets the first lane. */
  #store({ op, args }: Statement): void {
    const [source, access] = [args[0] as Statement, accessOf(op, this.#kernel)];
    const { wide } = source.op;
    for (const half of access.isVector || this.#kernel.lanes === 'copies' ? this.#halves(source) : [0]) {
      const value = this.#value(source, half);
      for (const [lane, job] of this.#jobsOfHalf(wide, half).entries()) {
        const store = access.isVector
          ? call('store_all', this.#address(access, job, half * VECTOR_BYTES), value)
          : call(wide ? 'store_wide' : 'store_lane', this.#address(access, job), value, lane);
        this.#lines.push(`${store};`);
      }
    }
  }

  #laneAddresses(statement: Statement): string[] {
    const offset = numeral(4 * statement.op.value);
    return (this.#isFull ? ALL_LANES : [0]).map(
      (lane) => `m + v_lane(${this.#arg(statement, 0)}, ${lane}) + ${offset}`,
    );
  }

  #scatter(statement: Statement): void {
    for (const [lane, address] of this.#laneAddresses(statement).entries())
      this.#lines.push(`${call('store_lane', address, this.#arg(statement, 1), lane)};`);
  }

  #report(statement: Statement): void {
    const [jobs, bits] = [this.#jobs, this.#arg(statement, 0)];
    for (const [lane, job] of jobs.entries()) {
      const isSet = jobs.length > 1 ? call('v_lane', bits, lane) : call('v_any', bits);
      this.#lines.push(`job[${job}].result |= ${isSet} ? ${statement.op.value} : 0;`);
    }
  }

  #branch(statement: Statement): void {
    const [result, mask] = [this.#name(statement), this.#arg(statement, 0)];
    this.#assign(result, 'v_all(0)');
    this.#lines.push(`if (v_any(${mask})) {`);
    for (const inner of statement.branch ?? []) this.#statement(inner);
    this.#assign(result, call('v_and', mask, this.#arg(statement, 1)));
    this.#lines.push('}');
  }

  /** All new values are set aside first, as one variable's may be another's old one. */
  #carry(carries: Leg['carries']): void {
    const moves: string[] = [];
    for (const { variable, next } of carries) {
      for (const half of this.#halves(variable)) {
        this.#eachSide(() => {
          const name = this.#name(variable, half);
          this.#lines.push(`const vector next_${name} = ${this.#value(next, half)};`);
          moves.push(`${name} = next_${name};`);
        });
      }
    }
    for (const move of moves) this.#lines.push(move);
  }
}
