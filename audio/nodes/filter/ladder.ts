import { defineNode } from '../../define-node.ts';
import { oversample } from '../../dsp/tools/oversample.ts';
import type { Value } from '../../dsp/value.ts';
import { audibleHertz, share } from '../common-params.ts';
import { integratorGain, steepLowpass } from '../parts/filters.ts';
import { transposed } from '../parts/notes.ts';

/** Four poles ring on their own at this feedback. */
const RINGING = 4;
/** A little more makes sure of it. */
const FULL_FEEDBACK = 4.2;
/** The level at which the input saturates. */
const HEADROOM = 2;
/** Resonance thins the bass, and this share of it is given back. */
const BASS_RETURN = 0.5;
/** Above this rate, twice oversampling is as clean as four times is below it. */
const HIGH_RATE = 80_000;

/** `HEADROOM` times the tanh of its share, by a Padé approximant that levels off at the clamp. */
function saturate(signal: Value): Value {
  const x = signal.clamp(-3.6467 * HEADROOM, 3.6467 * HEADROOM);
  const square = x.mul(x);
  const [second, fourth] = [HEADROOM ** 2, HEADROOM ** 4];
  const above = square
    .add(105 * second)
    .mul(square)
    .add(945 * fourth);
  return above.mul(x).div(
    square
      .mul(15)
      .add(420 * second)
      .mul(square)
      .add(945 * fourth),
  );
}

export const ladder = defineNode({
  type: 'ladder',
  family: 'filter',
  help: 'A warm four-pole low-pass that saturates when driven, and at full resonance sings on its own.',
  inputs: { in: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    cutoff: {
      ...audibleHertz(1000),
      help: 'Where it resonates, at a pitch of 0. With no resonance it is 12 dB down there.',
    },
    resonance: share(0.2),
    drive: {
      default: 1,
      min: 0.25,
      max: 16,
      taper: 'log',
      help: 'Above 1 the filter is oversampled, and so costs more.',
    },
  },
  modular({ in: input, pitch, cutoff, resonance, drive }, dsp) {
    const isDriven = dsp.connected('drive') || dsp.decide((params) => Math.abs(params.drive) > 1);
    const factor = dsp.sampleRate > HIGH_RATE ? 2 : 4;
    const feedback = resonance.clamp(0, 1).mul(FULL_FEEDBACK);
    const hertz = transposed(cutoff, pitch);
    const gain = isDriven
      ? integratorGain(hertz.min(dsp.sampleRate / 2), { sampleRate: dsp.sampleRate * factor })
      : integratorGain(hertz, dsp);
    const pull = gain.div(gain.add(1));
    const [leak, solver] = [pull.oneMinus().mul(feedback), pull.pow(4).mul(feedback).add(1)];

    // The poles are the first states, so that the sound carries on when oversampling begins or ends.
    const kept = [dsp.state(), dsp.state(), dsp.state(), dsp.state()];
    let poles: Value[] = kept;

    function advance(driven: Value): Value {
      // The output is pull⁴ times the input plus what the poles hold, so the loop can be solved with no delay.
      const held = poles.reduce((sum, pole) => sum.mul(pull).add(pole));
      let signal = saturate(driven.sub(held.mul(leak)).div(solver));
      poles = poles.map((pole) => {
        const rise = signal.sub(pole).mul(pull);
        signal = pole.add(rise);
        return signal.add(rise);
      });
      return signal;
    }

    // In a circuit, noise starts the ringing. Here a small kick does, as the feedback passes the point.
    const excess = feedback.sub(RINGING).max(0);
    const driven = input
      .mul(drive.mul(feedback.mul(BASS_RETURN).add(1)))
      .add(excess.sub(dsp.previous(excess)));
    // An oscillator leaves its aliases above hearing, and saturation would mix them down into it.
    const out = isDriven ? oversample(dsp, steepLowpass(dsp, driven), factor, advance) : advance(driven);
    for (const [index, pole] of kept.entries()) pole.set(poles[index] ?? pole);
    return { out };
  },
});
