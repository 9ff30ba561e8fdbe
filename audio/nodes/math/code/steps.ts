// A program as a straight line of steps, with no loop, branch or call left. A recipe replays them on its `dsp`.
import type { DelayLine, Dsp, State, Store } from '../../../dsp/dsp.ts';
import type { Value } from '../../../dsp/value.ts';
import { Mistake, type TextSpan } from '../formula-parser.ts';

/** What a step may use as a recipe runs. */
export interface Replay {
  readonly dsp: Dsp;
  readonly inputs: Readonly<Record<string, unknown>>;
  /** What an earlier step gave. */
  of<Result>(step: CodeStep<Result>): Result;
  value(operand: Quantity): Value;
}

export interface CodeStep<Result = Value> {
  readonly index: number;
  /** How long a chain of steps leads to this one. */
  readonly depth: number;
  run(replay: Replay): Result;
}

/** A number that is known while the program is read, or the step that works it out as it plays. */
export type Quantity = number | CodeStep;

export type CodeMemory = CodeStep<State> | CodeStep<DelayLine> | CodeStep<Store>;

/** These bound the time to compile and to play, and keep the compiler within the stack. */
export const MAX_STEPS = 10_000;
export const MAX_CHAIN = 1000;

export class CodeSteps {
  readonly #all: CodeStep<unknown>[] = [];

  /** `needs` are the earlier steps that it reads. */
  add<Result>(
    at: TextSpan,
    needs: readonly (Quantity | CodeMemory)[],
    run: CodeStep<Result>['run'],
  ): CodeStep<Result> {
    const depth = 1 + Math.max(0, ...needs.map((need) => (typeof need === 'number' ? 0 : need.depth)));
    if (this.#all.length >= MAX_STEPS)
      throw new Mistake(at, 'the program is too large: it has over 10,000 operations a sample');
    if (depth > MAX_CHAIN)
      throw new Mistake(at, 'the program is too deep: over 1,000 operations wait for each other here');
    const step = { index: this.#all.length, depth, run };
    this.#all.push(step);
    return step;
  }

  replay(inputs: Replay['inputs'], dsp: Dsp): Replay {
    const results: unknown[] = [];
    const replay: Replay = {
      dsp,
      inputs,
      of: <Result>(step: CodeStep<Result>) => results[step.index] as Result,
      value: (operand) => (typeof operand === 'number' ? dsp.value(operand) : replay.of(operand)),
    };
    for (const step of this.#all) results.push(step.run(replay));
    return replay;
  }
}
