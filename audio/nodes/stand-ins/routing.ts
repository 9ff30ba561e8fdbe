// Recipes for the Web Audio types that only scale and route, by the formulas of the specification.
import type { Value } from '../../dsp/value.ts';
import type { StandIn } from '../../node-type.ts';

export const constant: StandIn = { modular: ({ value }: { value: Value }) => ({ out: value }) };

export const gain: StandIn = {
  modular: (inputs: { in: Value; gain: Value }) => ({ out: inputs.in.mul(inputs.gain) }),
};

export const passOn: StandIn = { modular: (inputs: { in: Value }) => ({ out: inputs.in }) };

export const merger: StandIn = {
  modular: ({ left, right }: { left: Value; right: Value }) => ({ out: [left, right] }),
};

export const splitter: StandIn = {
  modular(_, dsp) {
    const [left, right] = dsp.stereo('in');
    return { left, right };
  },
};

export const stereoPanner: StandIn = {
  modular(inputs: { pan: Value }, dsp) {
    const [left, right] = dsp.stereo('in');
    const pan = inputs.pan.clamp(-1, 1);
    const gainsAt = (x: Value): [Value, Value] => [
      x.oneMinus().mul(0.25).sinCycles(),
      x.mul(0.25).sinCycles(),
    ];
    if (left === right) {
      const [toLeft, toRight] = gainsAt(pan.add(1).mul(0.5));
      return { out: [left.mul(toLeft), left.mul(toRight)] };
    }
    // Of stereo, the far channel moves over to the near side.
    const isLeft = pan.le(0);
    const [toLeft, toRight] = gainsAt(pan.add(isLeft));
    return {
      out: [
        isLeft.select(left.add(right.mul(toLeft)), left.mul(toLeft)),
        isLeft.select(right.mul(toRight), right.add(left.mul(toRight))),
      ],
    };
  },
};

export const delay: StandIn = {
  modular(inputs: { in: Value; time: Value; 'max-time': number; lateness: number }, dsp) {
    const line = dsp.delayLine(inputs['max-time'] * dsp.sampleRate);
    line.write(inputs.in);
    return { out: line.read(inputs.time.precise().mul(dsp.sampleRate).sub(inputs.lateness), 'linear') };
  },
};

/** For what only plays live. */
export const silent = (warning: StandIn['warning']): StandIn => ({ modular: () => ({ out: 0 }), warning });
