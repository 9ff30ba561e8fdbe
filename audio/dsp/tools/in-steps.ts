import type { Dsp, State } from '../dsp.ts';
import type { Value } from '../value.ts';

/** The part of `dsp` that works at any rate. */
export type FilterDsp = Pick<Dsp, 'sampleRate' | 'value' | 'sum' | 'state' | 'previous'>;

/** A state within one of the steps that make up a sample. */
type StepState = State & { next: Value };

/** It is `value` in all else. Made from that, and not from a class, it suits any copy of the library. */
function stepState(dsp: FilterDsp, value: Value): StepState {
  const state: StepState = Object.create(value);
  state.next = value;
  state.set = (next) => {
    state.next = dsp.value(next).single();
    return state.next;
  };
  return state;
}

/** Runs `step` once for each input within one sample. Each run finds its states as the run before left them. */
export function inSteps<In, Out>(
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
        const state = stepState(dsp, before[states.length]?.next ?? own);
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
