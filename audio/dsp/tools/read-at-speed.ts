import type { Dsp, Table } from '../dsp.ts';
import type { Value } from '../value.ts';

/** Frames on each side that go into a sample. */
export const SINC_REACH = 12;
/** Beyond this, the window alone shapes the filter. */
const FASTEST = 16;
/** Keeps the sinc from dividing by zero. */
const NEAREST = 1e-9;

type Tools = Pick<Dsp, 'rarely' | 'sum'>;
/** A table, a store, or anything else that has a sample at each whole frame. */
export type Frames = Pick<Table, 'at'>;

/** Of a windowed sinc, at the frames that lie `nearest`, one more, and so on from its centre. */
function weights(nearest: Value, cutoff: Value): Value[] {
  const sineAt = (distance: Value): Value => distance.mul(cutoff).sinCycles();
  const twiceCosine = cutoff.add(0.25).sinCycles().mul(2);
  let [before, sine] = [sineAt(nearest.sub(1)), sineAt(nearest)];
  return Array.from({ length: SINC_REACH }, (_, frames) => {
    const distance = nearest.add(frames);
    // Close to Kaiser's window, and far cheaper. The images of all below 0.36 of the rate are 80 dB down.
    const window = distance
      .mul(distance)
      .mul(0.5 / SINC_REACH ** 2)
      .oneMinus()
      .pow(8);
    const weight = sine.div(distance).mul(window);
    [before, sine] = [sine, sine.mul(twiceCosine).sub(before)];
    return weight;
  });
}

function filtered(dsp: Tools, frames: Frames, frame: Value, share: Value, speed: Value): Value {
  const cutoff = speed.clamp(1, FASTEST).pow(-1).mul(0.5);
  const behind = weights(share.max(NEAREST), cutoff);
  const ahead = weights(share.oneMinus().max(NEAREST), cutoff);
  const terms = [
    ...behind.map((weight, count) => frames.at(frame.sub(count)).mul(weight)),
    ...ahead.map((weight, count) => frames.at(frame.add(count + 1)).mul(weight)),
  ];
  return dsp.sum(terms).div(dsp.sum([...behind, ...ahead]));
}

/**
 * Reads a sound that goes by at `speed` frames a sample, through a windowed sinc. Above a speed of 1, its
 * highest partials would pass half the sample rate and fold back, so they are filtered out.
 * Give the position in double precision if the sound is longer than a second or so.
 */
export function readAtSpeed(dsp: Tools, frames: Frames, position: Value, speed: Value): Value {
  const frame = position.floor();
  const [share, pace] = [position.sub(frame).single(), speed.single().abs()];
  const needsFilter = share.or(pace.gt(1));
  return needsFilter.select(
    dsp.rarely(needsFilter, () => filtered(dsp, frames, frame, share, pace)),
    frames.at(frame),
  );
}
