import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from './envelopes.ts';

// Elliptic half-band filters, each as two chains of all-passes that take turns. Both stop about 90 dB.
// The first is flat to 0.42 of the sample rate. The second has the empty band above that to fall in.
const STEEP = [0.04536216, 0.16808748, 0.33714969, 0.52237785, 0.70806414, 0.89744559];
const GENTLE = [0.07022406, 0.28508628, 0.68454136];

/** What a signal at a higher rate does within one sample. */
type Run = readonly Value[];

/** Maps a run, handing each step what `step` was given and gave the time before. */
function scan(dsp: AnyDsp, run: Run, step: (input: Value, lastIn: Value, lastOut: Value) => Value): Value[] {
  const [keptIn, keptOut] = [dsp.state(), dsp.state()];
  let last: [Value, Value] = [keptIn, keptOut];
  const outputs = run.map((input) => {
    last = [input, step(input, ...last)];
    return last[1];
  });
  keptIn.set(last[0]);
  keptOut.set(last[1]);
  return outputs;
}

const everyOther = <T>(list: readonly T[], first: 0 | 1): T[] =>
  list.filter((_, index) => index % 2 === first);

const allpasses = (dsp: AnyDsp, run: Run, coefficients: readonly number[]): Run =>
  coefficients.reduce(
    (signal, coefficient) =>
      scan(dsp, signal, (input, lastIn, lastOut) => input.sub(lastOut).mul(coefficient).add(lastIn)),
    run,
  );

function double(dsp: AnyDsp, run: Run, filter: readonly number[]): Run {
  const late = allpasses(dsp, run, everyOther(filter, 1));
  return allpasses(dsp, run, everyOther(filter, 0)).flatMap((early, index) => [early, late[index] ?? early]);
}

function halve(dsp: AnyDsp, run: Run, filter: readonly number[]): Run {
  const early = allpasses(dsp, everyOther(run, 0), everyOther(filter, 1));
  return allpasses(dsp, everyOther(run, 1), everyOther(filter, 0)).map((late, index) =>
    late.mix(early[index] ?? late, 0.5),
  );
}

/**
 * Bends a signal with next to no aliasing. It works at four times the rate, and `meanBetween` gives the
 * curve's mean from one sample to the next, which weakens the harmonics that would still fold back.
 * The dry signal is mixed in here, as only then is it in phase.
 */
export function distort(
  dsp: AnyDsp,
  input: Value,
  mix: Value,
  meanBetween: (from: Value, to: Value) => Value,
): Value {
  const fine = double(dsp, double(dsp, [input], STEEP), GENTLE);
  const bent = scan(dsp, fine, (to, from) => from.mix(to, 0.5).mix(meanBetween(from, to), mix));
  return dsp.sum(halve(dsp, halve(dsp, bent, GENTLE), STEEP));
}
