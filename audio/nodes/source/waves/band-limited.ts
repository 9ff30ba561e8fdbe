import type { Value } from '../../../dsp/value.ts';
import type { AnyDsp } from '../../parts/envelopes.ts';
import { cornerCorrection, REACH, roundedStep } from './rounding.ts';
import type { Edge, Wave } from './shapes.ts';

/** Keeps a wave that stands still from dividing by zero. */
const CRAWL = 1e-9;

/**
 * A wave with no aliases at `phase`, which moves by `speed` cycles a sample. The two tell how far off each
 * edge is, both ways, and so there is no latency.
 */
export function bandLimited(dsp: AnyDsp, wave: Wave, phase: Value, speed: Value): Value {
  const reach = speed.abs().max(CRAWL).mul(REACH);
  const scale = dsp.value(1).div(reach);
  // In the highest notes, the same edge of the last and of the next cycle is in reach too.
  const isCrowded = reach.gt(0.5);

  function partOf({ at, step, bend }: Edge): Value {
    const past = phase.sub(at);
    const offset = past.sub(past.round());
    const withNeighbours = (shape: (x: Value) => Value): Value =>
      shape(offset.mul(scale)).add(
        dsp.rarely(isCrowded, () => shape(offset.sub(1).mul(scale)).add(shape(offset.add(1).mul(scale)))),
      );
    if (step === 0) return withNeighbours(cornerCorrection).mul(reach.mul(bend / 2));
    const [ramp, jump] = [offset.add(offset), withNeighbours(roundedStep)];
    return (step < 0 ? ramp.sub(jump) : jump.sub(ramp)).mul(Math.abs(step) / 2);
  }

  return dsp.sum(wave.edges.map(partOf)).add(wave.mean ?? wave.level(phase.fract()));
}

export const freeRunning = (dsp: AnyDsp, wave: Wave, hertz: Value): Value =>
  bandLimited(dsp, wave, dsp.phasor(hertz).phase, hertz.mul(1 / dsp.sampleRate));
