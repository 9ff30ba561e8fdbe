// What the names of a program stand for, as it is unrolled.
import type { DelayLine, Store } from '../../../dsp/dsp.ts';
import { Mistake, type Token } from '../formula-parser.ts';
import type { FunctionStatement } from './parse.ts';
import type { CodeStep, Quantity } from './steps.ts';

/** What was last assigned. It has no value after an `if` that set it on one side alone. */
export interface Variable {
  value: Quantity | undefined;
}

export type Binding =
  | { readonly kind: 'variable'; readonly variable: Variable }
  /** An input, a parameter or a loop's counter. `what` says which, for messages. */
  | { readonly kind: 'fixed'; readonly value: Quantity; readonly what: string; readonly input?: string }
  | { readonly kind: 'states'; readonly variables: readonly Variable[] }
  | { readonly kind: 'delay'; readonly line: CodeStep<DelayLine>; readonly variable: Variable }
  | { readonly kind: 'buffer'; readonly store: CodeStep<Store> };

/** The program's top level, one call of a function, or one turn of a loop. */
export class Scope {
  readonly #bindings = new Map<string, Binding>();
  readonly #outer: Scope | undefined;
  /** Set for a call. A function reads the names around it, and changes only its own. */
  readonly #called: FunctionStatement | undefined;

  constructor(outer?: Scope, called?: FunctionStatement) {
    this.#outer = outer;
    this.#called = called;
  }

  get names(): string[] {
    return [...this.#bindings.keys(), ...(this.#outer?.names ?? [])];
  }

  find(name: string): Binding | undefined {
    return this.#bindings.get(name) ?? this.#outer?.find(name);
  }

  /** What an assignment to this name changes. With none, the assignment makes a new variable. */
  findOwn(name: string): Binding | undefined {
    return this.#bindings.get(name) ?? (this.#called ? undefined : this.#outer?.findOwn(name));
  }

  declare<Kind extends Binding>(name: Token, binding: Kind): Kind {
    if (this.#bindings.has(name.text)) throw new Mistake(name, `"${name.text}" is already in use`);
    this.#bindings.set(name.text, binding);
    return binding;
  }
}
