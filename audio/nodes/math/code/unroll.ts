// Unrolls loops, inlines calls and turns each `if` into a choice of values (if-conversion), as voices run in step.
import type { NumberParam, Signal } from '../../../../graph/node-spec.ts';
import type { Value } from '../../../dsp/value.ts';
import { checkCount, Mistake, type Term, type Token } from '../formula-parser.ts';
import { OPERATORS, PREFIXES } from '../formula-words.ts';
import { Evaluator } from './evaluate.ts';
import type { CodeStatement, FunctionStatement } from './parse.ts';
import { Scope, type Variable } from './scope.ts';
import type { Quantity } from './steps.ts';

type Of<Kind extends CodeStatement['kind']> = CodeStatement & { readonly kind: Kind };

const MAX_PORTS = 128;
const MAX_STATES_IN_A_ROW = 1024;
/** Of all delays and buffers of a voice. Lengths in samples count as they would at 48 kHz. */
const MAX_MEMORY_SECONDS = 180;
const USUAL_RATE = 48_000;

/** The name on the face and in the file, where words are joined by hyphens. */
export const portName = (name: string): string => name.replaceAll('_', '-');
export const isPortName = (name: string): boolean =>
  /^[a-z][a-z\d]*(_[a-z\d]+)*$/.test(name) && name !== 'source' && !(name in {});

/** A whole program, checked and ready to be replayed. */
export class UnrolledProgram extends Evaluator {
  readonly inputs: Record<string, Signal> = {};
  readonly outputs: Record<string, Signal> = {};
  readonly params: Record<string, NumberParam> = {};
  /** For each output, one value or a left and a right. */
  readonly results = new Map<string, Quantity[]>();
  readonly #top = new Scope();
  readonly #ports = new Set<string>();
  readonly #calling = new Set<FunctionStatement>();
  /** Writes to memory, which come after all else in a sample. */
  readonly #endings: (() => void)[] = [];
  /** Not zero where the statement in hand takes effect. */
  #when: Quantity = 1;
  /** What each variable held before the branch in hand changed it. */
  #changed = new Map<Variable, Variable['value']>();
  #memorySeconds = 0;

  /** @throws {Mistake} */
  constructor(statements: readonly CodeStatement[]) {
    super();
    for (const statement of statements) if (statement.kind === 'function') this.#define(statement);
    for (const statement of statements) this.#atTop(statement);
    for (const end of this.#endings) end();
  }

  protected override call(name: Token, called: FunctionStatement, operands: Quantity[]): Quantity {
    checkCount(name, called.takes.length, operands.length);
    if (this.#calling.has(called)) throw new Mistake(name, `${name.text} cannot call itself`);
    this.#calling.add(called);
    const scope = new Scope(this.#top, called);
    called.takes.forEach((taken, at) => {
      scope.declare(taken, { kind: 'variable', variable: { value: operands[at] } });
    });
    this.#run(called.body, scope);
    const result = this.evaluate(called.result, scope);
    this.#calling.delete(called);
    return result;
  }

  #define(statement: FunctionStatement): void {
    const { name } = statement;
    if (this.functions.has(name.text)) throw new Mistake(name, `there is already a function "${name.text}"`);
    this.functions.set(name.text, statement);
  }

  #port(name: Token): string {
    const port = portName(name.text);
    if (!isPortName(name.text)) throw new Mistake(name, `"${name.text}" cannot be the name of a port`);
    if (this.#ports.has(port)) throw new Mistake(name, `there is already a port "${name.text}"`);
    if (this.#ports.add(port).size > MAX_PORTS)
      throw new Mistake(name, `a node has ${MAX_PORTS} ports at most`);
    return port;
  }

  #atTop(statement: CodeStatement): void {
    const { name } = statement;
    if (statement.kind === 'in' || statement.kind === 'param') {
      const port = this.#port(name);
      const value = this.steps.add(name, [], ({ inputs }) => inputs[port] as Value);
      if (statement.kind === 'in') this.inputs[port] = statement.signal;
      else this.params[port] = statement.param;
      const role = statement.kind === 'in' ? { what: 'an input', input: port } : { what: 'a parameter' };
      this.#top.declare(name, { kind: 'fixed', value, ...role });
    } else if (statement.kind === 'out') this.#output(statement);
    else if (statement.kind !== 'function') this.#run([statement], this.#top);
  }

  #output({ name, signal, value }: Of<'out'>): void {
    const port = this.#port(name);
    const sides = value.kind === 'call' && value.token.text === 'stereo' ? value.operands : undefined;
    if (sides) checkCount(value.token, 2, sides.length);
    if (sides && signal !== 'audio') throw new Mistake(value.token, 'only audio can be stereo');
    this.isStereo ||= sides !== undefined;
    const results = (sides ?? [value]).map((term) => this.evaluate(term, this.#top));
    this.outputs[port] = signal;
    this.results.set(port, results);
    if (!sides && !this.#top.find(name.text))
      this.#top.declare(name, { kind: 'fixed', value: results[0] ?? 0, what: 'an output' });
  }

  #run(statements: readonly CodeStatement[], scope: Scope): void {
    for (const statement of statements) {
      const { kind, name } = statement;
      this.counted(name, () => {
        if (statement.kind === 'set') this.#assign(statement, scope);
        else if (statement.kind === 'if') this.#branch(statement, scope);
        else if (statement.kind === 'for') this.#repeat(statement, scope);
        else if (statement.kind === 'state') this.#declareState(statement, scope);
        else if (statement.kind === 'delay' || statement.kind === 'buffer')
          this.#declareMemory(statement, scope);
        else throw new Mistake(name, `"${kind}" belongs at the top of the program, outside all braces`);
      });
    }
  }

  #set(variable: Variable, value: Variable['value']): void {
    if (!this.#changed.has(variable)) this.#changed.set(variable, variable.value);
    variable.value = value;
  }

  #assign({ name, index, value: term }: Of<'set'>, scope: Scope): void {
    const value = this.evaluate(term, scope);
    if (!scope.findOwn(name.text) && scope.find(name.text) && index)
      throw new Mistake(name, `a function cannot change "${name.text}", which was declared outside it`);
    const binding = index
      ? this.binding(name, scope)
      : (scope.findOwn(name.text) ??
        scope.declare(name, { kind: 'variable', variable: { value: undefined } }));
    if (binding.kind === 'fixed')
      throw new Mistake(name, `"${name.text}" is ${binding.what}, and cannot be set`);
    if (binding.kind === 'variable' || binding.kind === 'delay') {
      if (index) throw new Mistake(name, `"${name.text}" is set as a whole, as in ${name.text} = 0`);
      this.#set(binding.variable, value);
    } else if (!index) throw new Mistake(name, `say which entry to set, as in ${name.text}[0] = 0`);
    else if (binding.kind === 'states') this.#set(this.stateAt(name, binding.variables, index, scope), value);
    else {
      const [at, when] = [this.evaluate(index, scope), this.#when];
      this.steps.add(name, [at, when, value], (replay) => {
        const [store, place] = [replay.of(binding.store), replay.value(at)];
        store.write(
          place,
          when === 1 ? replay.value(value) : replay.value(when).select(replay.value(value), store.at(place)),
        );
      });
    }
  }

  /** Runs both sides from the same start, and then chooses between what each left in every variable. */
  #branch({ name, condition: term, yes, no }: Of<'if'>, scope: Scope): void {
    const condition = this.evaluate(term, scope);
    if (typeof condition === 'number') {
      this.#run(condition === 0 ? no : yes, scope);
      return;
    }
    const [when, changed] = [this.#when, this.#changed];
    const side = (
      statements: readonly CodeStatement[],
      holds: Quantity,
    ): Map<Variable, Variable['value']> => {
      this.#when = when === 1 ? holds : this.apply(OPERATORS, { ...name, text: '&&' }, when, holds);
      this.#changed = new Map();
      this.#run(statements, scope);
      const left = new Map([...this.#changed.keys()].map((variable) => [variable, variable.value]));
      for (const [variable, before] of this.#changed) variable.value = before;
      return left;
    };
    const [ifSo, ifNot] = [
      side(yes, condition),
      side(no, this.apply(PREFIXES, { ...name, text: '!' }, condition)),
    ];
    [this.#when, this.#changed] = [when, changed];
    for (const variable of new Set([...ifSo.keys(), ...ifNot.keys()])) {
      const [a, b] = [ifSo, ifNot].map((left) => (left.has(variable) ? left.get(variable) : variable.value));
      this.#set(
        variable,
        a === undefined || b === undefined ? undefined : this.select(name, condition, a, b),
      );
    }
  }

  #repeat({ name, first, last, body }: Of<'for'>, scope: Scope): void {
    const [start, end] = [first, last].map((term) => this.constant(term, scope, "a loop's count")) as [
      number,
      number,
    ];
    for (let value = start; value <= end; value++) {
      const turn = new Scope(scope);
      turn.declare(name, { kind: 'fixed', value, what: "a loop's counter" });
      this.counted(name, () => this.#run(body, turn));
    }
  }

  #count(term: Term, scope: Scope): number {
    const count = this.constant(term, scope, 'the number of states');
    if (Number.isInteger(count) && count >= 1 && count <= MAX_STATES_IN_A_ROW) return count;
    throw new Mistake(term.token, 'a row of states has from 1 to 1,024; for more, use a buffer');
  }

  #declareState({ name, count, initial }: Of<'state'>, scope: Scope): void {
    const first = initial ? this.constant(initial, scope, "a state's first value") : 0;
    const make = (): Variable => {
      const state = this.steps.add(name, [], ({ dsp }) => dsp.state(first));
      const variable: Variable = { value: state };
      this.#endings.push(() => {
        const next = variable.value ?? state;
        this.steps.add(name, [next], ({ of, value }) => of(state).set(value(next)));
      });
      return variable;
    };
    if (!count) scope.declare(name, { kind: 'variable', variable: make() });
    else
      scope.declare(name, {
        kind: 'states',
        variables: Array.from({ length: this.#count(count, scope) }, make),
      });
  }

  #declareMemory({ kind, name, length: term, secondsEach }: Of<'delay' | 'buffer'>, scope: Scope): void {
    const length = this.constant(term, scope, `the length of a ${kind}, such as 500 ms or 64,`);
    if (length <= 0) throw new Mistake(term.token, 'a length must be above 0');
    this.#memorySeconds += length * (secondsEach ?? 1 / USUAL_RATE);
    if (this.#memorySeconds > MAX_MEMORY_SECONDS)
      throw new Mistake(
        term.token,
        `the delays and buffers are too long: over ${MAX_MEMORY_SECONDS} seconds in all`,
      );
    const samples = (rate: number): number => Math.ceil(length * (secondsEach ? secondsEach * rate : 1));
    if (kind === 'buffer') {
      scope.declare(name, {
        kind,
        store: this.steps.add(name, [], ({ dsp }) => dsp.store(samples(dsp.sampleRate))),
      });
      return;
    }
    const line = this.steps.add(name, [], ({ dsp }) => dsp.delayLine(samples(dsp.sampleRate)));
    const { variable } = scope.declare(name, { kind, line, variable: { value: 0 } as Variable });
    this.#endings.push(() => {
      const written = variable.value ?? 0;
      this.steps.add(name, [written], ({ of, value }) => of(line).write(value(written)));
    });
  }
}
