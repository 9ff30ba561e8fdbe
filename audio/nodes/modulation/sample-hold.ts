import { defineNode } from '../../define-node.ts';

export const sampleHold = defineNode({
  type: 'sample-hold',
  keywords: ['samphold', 's&h'],
  title: 'Sample & hold',
  family: 'modulation',
  help: 'Takes its input at each trigger, and holds it until the next. With no input it takes noise.',
  inputs: { in: 'control', trigger: 'gate' },
  outputs: { out: 'control' },
  modular({ in: input, trigger }, dsp) {
    const takes = dsp.rising(trigger);
    return { out: dsp.hold(dsp.connected('in') ? input : dsp.rarely(takes, () => dsp.noise()), takes) };
  },
});
