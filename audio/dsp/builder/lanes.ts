import type { Dsp, Lanes } from '../dsp.ts';
import { narrow, sumLanes, swapLanes } from '../ir.ts';
import { Value } from '../value.ts';

/** `dsp` builds for four voices, which here are the lanes. */
export function laneTools(dsp: Dsp): Lanes {
  return {
    sampleRate: dsp.sampleRate,
    value: (number) => dsp.value(number),
    state: (initial) => dsp.state(initial),
    phasor: (hertz, reset) => dsp.phasor(hertz, reset),
    delayLine: (maxSamples) => dsp.delayLine(maxSamples),
    of([a, b, c, d]) {
      const isEven = dsp.voice.mod(2).eq(0);
      return a === c && b === d
        ? isEven.select(a, b)
        : dsp.voice.lt(2).select(isEven.select(a, b), isEven.select(c, d));
    },
    swap: (value, distance) => new Value(swapLanes(narrow(value.op), distance)),
    total: (value) => new Value(sumLanes(narrow(value.op))),
  };
}
