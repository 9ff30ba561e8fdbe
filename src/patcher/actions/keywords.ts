import { isChoiceParam, isNumberParam, type NodeSpec, own } from '../../../graph/node-spec.ts';

/** What other patchers and hardware call these types. */
const OTHER_NAMES: Record<string, readonly string[]> = {
  output: ['dac', 'master'],
  microphone: ['adc'],
  svf: ['vcf', 'lop', 'hip', 'lpf', 'hpf'],
  ladder: ['vcf', 'lpf'],
  vco: ['phasor'],
  'sample-hold': ['samphold', 's&h'],
  slew: ['lag', 'line'],
};

/** People search for a name that they know, or for what a node can be set to, as in "sine" or "bpm". */
export const keywordsOf = ({ type, params }: NodeSpec): string[] => [
  ...(own(OTHER_NAMES, type) ?? []),
  ...Object.values(params).flatMap((param) =>
    isChoiceParam(param) ? param.options : isNumberParam(param) && param.unit ? [param.unit] : [],
  ),
];
