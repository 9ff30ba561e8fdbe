import { messageOf } from '../../../common/errors.ts';
import { defineNode } from '../../define-node.ts';
import { parseFormula } from './formula.ts';
import { FUNCTIONS } from './formula-words.ts';

function check(formula: string): string | undefined {
  try {
    parseFormula(formula);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export const expression = defineNode({
  type: 'expression',
  family: 'math',
  help: 'Works out a formula of its inputs for each sample, such as tanh(3 * a) or sin(2 * pi * 440 * t).',
  inputs: { a: 'control', b: 'control', c: 'control', d: 'control' },
  outputs: { out: 'control' },
  params: {
    formula: {
      default: 'a',
      check,
      help: `It may use a, b, c, d, t (in seconds), rate, pi, tau and e; + - * / % ^, comparisons, && || ! and ?:; and ${Object.keys(FUNCTIONS).join(', ')}.`,
    },
  },
  modular({ a, b, c, d, formula }, dsp) {
    const scope = {
      a,
      b,
      c,
      d,
      t: dsp.time,
      rate: dsp.value(dsp.sampleRate),
      number: (x: number) => dsp.value(x),
    };
    return { out: parseFormula(formula)(scope) };
  },
});
