import { defineNode } from '../../define-node.ts';
import { share } from '../common-params.ts';

export const crossfade = defineNode({
  type: 'crossfade',
  family: 'mix',
  help: 'Blends from one signal to another, like the fader of a DJ mixer or a dry and wet control.',
  inputs: { a: 'audio', b: 'audio' },
  outputs: { out: 'audio' },
  params: {
    mix: { ...share(0.5), help: '0 is a alone, and 1 is b alone.' },
    curve: {
      default: 'power',
      options: ['power', 'linear'],
      help: 'Equal power keeps two different sounds as loud in the middle. Linear suits controls, and two forms of one sound.',
    },
  },
  modular({ a, b, mix, curve }) {
    const amount = mix.clamp(0, 1);
    if (curve === 'linear') return { out: a.mix(b, amount) };
    return { out: a.mul(amount.oneMinus().mul(0.25).sinCycles()).add(b.mul(amount.mul(0.25).sinCycles())) };
  },
});
