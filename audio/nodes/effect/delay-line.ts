import { defineNode } from '../../define-node.ts';
import { longestTime, seconds } from '../common-params.ts';
import { transposed } from '../parts/notes.ts';

export const delayLine = defineNode({
  type: 'delay-line',
  family: 'effect',
  help: 'A delay that goes down to one sample, even in a loop: for strings, combs, flangers and echoes.',
  inputs: { in: 'audio', pitch: 'pitch' },
  outputs: { out: 'audio' },
  params: {
    time: { ...seconds(0.01, 2), help: 'Each octave at the pitch input halves it.' },
    'max-time': longestTime(2),
  },
  delays: 'in',
  modular({ in: input, pitch, time, 'max-time': longest }, dsp) {
    const line = dsp.delayLine(longest * dsp.sampleRate);
    line.write(input);
    // The input is one sample late already.
    return { out: line.read(transposed(time.mul(dsp.sampleRate), pitch.neg()).sub(1)) };
  },
});
