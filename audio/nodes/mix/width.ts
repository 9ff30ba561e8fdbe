import { defineNode } from '../../define-node.ts';
import { share } from '../common-params.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';

const SPREAD_SECONDS = 0.011;

export const width = defineNode({
  type: 'width',
  title: 'Stereo width',
  family: 'mix',
  help: 'Narrows or widens a stereo image, and keeps the bass in the middle. What is heard in mono stays as it is.',
  keywords: ['stereo', 'widener', 'mid side', 'mono'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    width: { default: 1, min: 0, max: 2, help: '0 is mono, and 1 leaves it as it is.' },
    spread: { ...share(0), help: 'Makes sides for a sound that has none, from a delayed copy.' },
    'mono-below': { default: 0, min: 0, max: 500, unit: 'Hz', taper: 'square' },
  },
  mixes: true,
  channels: 2,
  modular({ width, spread, 'mono-below': bass }, dsp) {
    const [left, right] = dsp.stereo('in');
    const mid = left.add(right).mul(0.5);
    const line = dsp.delayLine(SPREAD_SECONDS * dsp.sampleRate);
    line.write(mid);
    const side = left
      .sub(right)
      .mul(0.5)
      .add(line.read(SPREAD_SECONDS * dsp.sampleRate, 'none').mul(spread));
    // At 0 Hz the filter would hold its last value for ever, so it runs a little above and is left out.
    const { high } = stateVariable(dsp, side, integratorGain(bass.max(5), dsp), Math.SQRT2);
    const wide = side.mix(high, bass.clamp(0, 5).mul(0.2)).mul(width);
    return { out: [mid.add(wide), mid.sub(wide)] };
  },
});
