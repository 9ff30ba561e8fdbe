import type { Dsp, Table } from '../dsp.ts';
import type { Value } from '../value.ts';

/** Frames on each side that go into a sample. */
const REACH = 8;
/** Beyond this, the window alone shapes the filter. */
const FASTEST = 16;
/** Keeps the sinc from dividing by zero. */
const NEAREST = 1e-9;

type Tools = Pick<Dsp, 'rarely' | 'sum'>;

/** Of a windowed sinc, at the frames that lie `nearest`, one more, and so on from its centre. */
function weights(nearest: Value, cutoff: Value): Value[] {
  const sineAt = (distance: Value): Value => distance.mul(cutoff).sinCycles();
  const twiceCosine = cutoff.add(0.25).sinCycles().mul(2);
  let [before, sine] = [sineAt(nearest.sub(1)), sineAt(nearest)];
  return Array.from({ length: REACH }, (_, frames) => {
    const distance = nearest.add(frames);
    const window = distance
      .mul(1 / REACH)
      .pow(2)
      .oneMinus()
      .pow(3);
    const weight = sine.div(distance).mul(window);
    [before, sine] = [sine, sine.mul(twiceCosine).sub(before)];
    return weight;
  });
}

function filtered(dsp: Tools, table: Table, position: Value, speed: Value): Value {
  const frame = position.floor();
  const share = position.sub(frame).single();
  const cutoff = speed.single().clamp(1, FASTEST).pow(-1).mul(0.5);
  const behind = weights(share.max(NEAREST), cutoff);
  const ahead = weights(share.oneMinus().max(NEAREST), cutoff);
  const terms = [
    ...behind.map((weight, frames) => table.at(frame.sub(frames)).mul(weight)),
    ...ahead.map((weight, frames) => table.at(frame.add(frames + 1)).mul(weight)),
  ];
  return dsp.sum(terms).div(dsp.sum([...behind, ...ahead]));
}

/**
 * Reads a sound that goes by at `speed` frames a sample. Above 1, its highest partials would pass half
 * the sample rate and fold back, so they are filtered out.
 */
export function readAtSpeed(dsp: Tools, table: Table, position: Value, speed: Value): Value {
  const isFast = speed.gt(1);
  return isFast.select(
    dsp.rarely(isFast, () => filtered(dsp, table, position, speed)),
    table.read(position),
  );
}
