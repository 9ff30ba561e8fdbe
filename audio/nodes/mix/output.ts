import { defineNode } from '../../define-node.ts';
import { level } from '../common-params.ts';
import { levelMeter, showPeaks } from '../display/level-meter.ts';

export const output = defineNode({
  type: 'output',
  keywords: ['dac', 'master', 'speaker', 'speakers'],
  family: 'mix',
  help: 'Sends sound to the speakers. Several outputs add up, and the sum is clipped at full scale.',
  inputs: { in: 'audio' },
  params: { level },
  mixes: true,
  channels: 2,
  panel: levelMeter,
  modular({ level }, dsp) {
    const [left, right] = dsp.stereo('in');
    const sound = [left.mul(level), right.mul(level)] as const;
    dsp.play(sound);
    showPeaks(dsp, sound);
    return {};
  },
});
