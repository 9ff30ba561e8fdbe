// Sync and width modulation make edges that the phase cannot foresee. Here each is found as it happens,
// and its rounding is added to the samples around it, which wait in a short queue.
import type { Value } from '../../../dsp/value.ts';
import { type AnyDsp, isFirstSample } from '../../parts/envelopes.ts';
import { cornerCorrection, REACH, roundedStep } from './rounding.ts';
import type { Wave } from './shapes.ts';

/** An edge within the last sample. All is 0 if there was none. */
interface Crossing {
  /** In samples, from 0 to 1. */
  readonly ago: Value;
  readonly step: Value;
  /** The change of slope, per sample. */
  readonly bend: Value;
}

/** A wave whose edges may move: as it was a sample ago, as it is, and half the acceleration of those that move. */
export interface MovingWave {
  readonly before: Wave;
  readonly now: Wave;
  readonly bow: Value;
}

/** The phase, and the moment within the sample, from 0 to 1, at which it is there. */
type Waypoint = readonly [phase: Value, time: Value];

/** A signal's last four samples, oldest first. */
function lastFour(dsp: AnyDsp, newest: Value): [Value, Value, Value, Value] {
  const third = dsp.previous(newest);
  const second = dsp.previous(third);
  return [dsp.previous(second), second, third, newest];
}

/** Follows `width` a sample behind, as it takes a point on each side to know how it curves. */
export function movingWave(dsp: AnyDsp, shape: (width: Value) => Wave, width: Value): MovingWave {
  const [first, second, third, fourth] = lastFour(dsp, width);
  return {
    before: shape(second),
    now: shape(third),
    bow: first.sub(second).sub(third).add(fourth).mul(0.25),
  };
}

/** Whether `sync` rose through zero between its last sample but two and the next, and how long before that one. */
function zeroCrossing(dsp: AnyDsp, sync: Value): [happens: Value, ago: Value] {
  const [first, second, third, fourth] = lastFour(dsp, sync);
  const happens = second.le(0).and(third.gt(0));
  // A pulse's edge is too steep for a line between two samples. Sums of three stretch it into a ramp.
  const [low, high] = [first.add(second).add(third), second.add(third).add(fourth)];
  return [happens, happens.select(high.div(high.sub(low).max(1e-20)).clamp(0, 1), 0)];
}

function edgesPassed(dsp: AnyDsp, wave: MovingWave, from: Waypoint, to: Waypoint, speed: Value): Crossing[] {
  return wave.now.edges.map(({ at, step, bend }, index) => {
    const was = wave.before.edges[index]?.at ?? at;
    const past = ([phase, time]: Waypoint): Value =>
      phase.sub(was === at ? at : time.oneMinus().mul(was).add(time.mul(at)));
    const [start, end] = [past(from), past(to)];
    const [cycleBefore, cycleAfter] = [start.floor(), end.floor()];
    const direction = cycleAfter.sub(cycleBefore).single();
    const ago = dsp.rarely(direction, () => {
      const pace = end.sub(start).single().div(to[1].sub(from[1]).max(1e-9));
      const time = cycleBefore.max(cycleAfter).sub(start).single().div(pace).add(from[1]);
      // One step of Newton's method allows for the curve of a moving edge.
      const bowed = was === at ? time : time.sub(wave.bow.mul(time).mul(time.oneMinus()).div(pace));
      return bowed.oneMinus().clamp(0, 1);
    });
    return { ago, step: direction.mul(step), bend: direction.mul(speed).mul(bend) };
  });
}

/** `level`, `REACH` samples later, with its edges rounded off. */
function roundOff(dsp: AnyDsp, level: Value, crossings: readonly Crossing[]): Value {
  // With the times in the condition, they are worked out once, and not again for each place in the queue.
  const isAny = dsp.sum(crossings.map(({ ago, step, bend }) => ago.add(step.abs()).add(bend.abs())));
  const correction = (offset: number): Value =>
    dsp.sum(
      crossings.map(({ ago, step, bend }) => {
        const x = ago.add(offset).mul(1 / REACH);
        const jump = roundedStep(x).add(offset < 0 ? 1 : -1);
        return jump.mul(step.mul(0.5)).add(cornerCorrection(x).mul(bend.mul(REACH / 2)));
      }),
    );
  let queue = dsp.value(0);
  for (let offset = REACH - 1; offset >= -REACH; offset--) {
    queue = dsp.previous(queue).add(dsp.rarely(isAny, () => correction(offset)));
    if (offset === 0) queue = queue.add(level);
  }
  return queue;
}

/** A wave at `speed` cycles a sample. It is in step with a free-running one, and only its width lags. */
export function widthModulated(dsp: AnyDsp, wave: MovingWave, speed: Value, origin: Value): Value {
  const start = dsp.preciseState();
  const reached = start.add(isFirstSample(dsp).select(speed.mul(REACH).add(origin), speed));
  const crossings = edgesPassed(dsp, wave, [start, dsp.value(0)], [reached, dsp.value(1)], speed);
  return roundOff(dsp, wave.now.level(start.set(reached.fract())), crossings);
}

/** Starts over at the phase `origin` where `sync` rises through zero, four samples later. */
export function hardSynced(dsp: AnyDsp, wave: MovingWave, speed: Value, origin: Value, sync: Value): Value {
  const start = dsp.preciseState();
  const [restarts, ago] = zeroCrossing(dsp, sync);
  const moment = ago.oneMinus();
  const reached = start.add(speed.mul(moment));
  const [broken, anew] = [reached.fract(), origin.fract()];
  const end = anew.add(speed.mul(ago));
  const { level, slope } = wave.now;
  const restart: Crossing = {
    ago,
    step: dsp.rarely(restarts, () => level(anew).sub(level(broken))),
    bend: dsp.rarely(restarts, () => dsp.value(slope(anew)).sub(slope(broken)).mul(speed)),
  };
  const afterwards = edgesPassed(dsp, wave, [anew, moment], [end, dsp.value(1)], speed);
  return roundOff(dsp, level(start.set(restarts.select(end, reached).fract())).single(), [
    ...edgesPassed(dsp, wave, [start, dsp.value(0)], [reached, moment], speed),
    restart,
    ...afterwards,
  ]);
}
