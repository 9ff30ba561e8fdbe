import type { Value } from '../../../dsp/value.ts';
import type { AnyDsp } from '../../parts/envelopes.ts';
import { cornerCorrection, REACH, roundedStep } from './rounding.ts';
import type { Wave, WaveEdge } from './shapes.ts';

/** Keeps a wave that stands still from dividing by zero. */
const CRAWL = 1e-9;

/**
 * A wave with no aliases at `phase`, from 0 to 1, which moves by `speed` cycles a sample. The two tell how far off each
 * edge is, both ways, and so there is no latency.
 */
export function bandLimited(dsp: AnyDsp, wave: Wave, phase: Value, speed: Value): Value {
  // The ramp of a saw rises by 2 in a cycle, and distances from an edge are measured along it.
  const reach = speed
    .abs()
    .max(CRAWL)
    .mul(2 * REACH);

  function partOf({ at, step, bend }: WaveEdge): Value {
    const ramp = (at === 0 ? phase : phase.sub(at).fract()).mul(2).sub(1);
    const correction = dsp.rarely(ramp.abs().gt(reach.oneMinus()), () => {
      const scale = dsp.value(1).div(reach);
      const side = ramp.lt(0).select(-1, 1);
      const shapeAt = (distance: Value): Value =>
        (step ? roundedStep : cornerCorrection)(distance.mul(scale));
      const past = ramp.sub(side);
      // In the highest notes, the same edge of the last and of the next cycle is in reach too.
      const others = dsp.rarely(reach.gt(1), () => shapeAt(past.sub(2)).add(shapeAt(past.add(2))));
      const rounded = shapeAt(past).add(others);
      return step ? rounded.add(side) : rounded.mul(reach.mul(bend / 4));
    });
    return step ? ramp.sub(correction).mul(-step / 2) : correction;
  }

  return dsp.sum(wave.edges.map(partOf)).add(wave.mean ?? wave.level(phase));
}

export const freeRunning = (dsp: AnyDsp, wave: Wave, hertz: Value): Value =>
  bandLimited(dsp, wave, dsp.phasor(hertz).phase, hertz.mul(1 / dsp.sampleRate));
