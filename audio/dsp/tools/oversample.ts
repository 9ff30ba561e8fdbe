import type { Dsp, State } from '../dsp.ts';
import { type Operand, Value } from '../value.ts';

/** The part of `dsp` that works at any rate. */
export type FilterDsp = Pick<Dsp, 'sampleRate' | 'value' | 'sum' | 'state' | 'previous'>;

// Elliptic half-band filters, each as two chains of all-passes that take turns. Both stop about 90 dB.
// The first is flat to 0.42 of the sample rate. The second has the empty band above that to fall in.
const STEEP = [0.04536216, 0.16808748, 0.33714969, 0.52237785, 0.70806414, 0.89744559];
const GENTLE = [0.07022406, 0.28508628, 0.68454136];

/** A state within one of the steps that make up a sample. */
class StepState extends Value implements State {
  next: Value = this;
  readonly #tools: FilterDsp;

  constructor(value: Value, tools: FilterDsp) {
    super(value.op);
    this.#tools = tools;
  }

  set(next: Operand): Value {
    this.next = this.#tools.value(next).single();
    return this.next;
  }
}

/** Runs `step` once for each input within one sample. Each run finds its states as the run before left them. */
function inSteps<In, Out>(
  dsp: FilterDsp,
  inputs: readonly In[],
  step: (input: In, fast: FilterDsp) => Out,
): Out[] {
  const kept: State[] = [];
  let before: StepState[] = [];
  const outputs = inputs.map((input) => {
    const states: StepState[] = [];
    const fast: FilterDsp = {
      sampleRate: dsp.sampleRate * inputs.length,
      value: (number) => dsp.value(number),
      sum: (terms) => dsp.sum(terms),
      state(initial) {
        const own = kept[states.length] ?? dsp.state(initial);
        kept[states.length] = own;
        const state = new StepState(before[states.length]?.next ?? own, dsp);
        states.push(state);
        return state;
      },
      previous(value) {
        const last = fast.state();
        last.set(value);
        return last;
      },
    };
    const output = step(input, fast);
    before = states;
    return output;
  });
  for (const [index, state] of kept.entries()) state.set(before[index]?.next ?? state);
  return outputs;
}

/** Every second all-pass of a half-band filter, from the first or from the second. */
function branch(dsp: FilterDsp, input: Value, filter: readonly number[], first: 0 | 1): Value {
  let [signal, last] = [input, dsp.previous(input)];
  for (const coefficient of filter.filter((_, index) => index % 2 === first)) {
    const out = dsp.state();
    [signal, last] = [out.set(signal.sub(out).mul(coefficient).add(last)), out];
  }
  return signal;
}

/**
 * Runs a part of a recipe at 2, 4 or 8 times the sample rate, so that the harmonics that it makes are
 * filtered out and do not fold back. `work` keeps its states in `fast`, whose `sampleRate` is the higher one.
 * The filters delay by a few samples, so mix in any dry signal within `work`.
 */
export function oversample(
  dsp: FilterDsp,
  input: Value,
  factor: 2 | 4 | 8,
  work: (input: Value, fast: FilterDsp) => Value,
): Value {
  if (![2, 4, 8].includes(factor))
    throw new RangeError(`Oversampling is by 2, 4 or 8, and not by ${factor}.`);
  const atRate = (slow: FilterDsp, signal: Value, left: number): Value => {
    if (left === 1) return work(signal, slow);
    const filter = left === factor ? STEEP : GENTLE;
    const doubled = [branch(slow, signal, filter, 0), branch(slow, signal, filter, 1)];
    const [early = signal, late = signal] = inSteps(slow, doubled, (half, fast) =>
      atRate(fast, half, left / 2),
    );
    return branch(slow, late, filter, 0)
      .add(branch(slow, early, filter, 1))
      .mul(0.5);
  };
  return atRate(dsp, input, factor);
}
