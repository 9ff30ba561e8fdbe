import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { NODE_MODULES } from '../../../audio/nodes/list.ts';
import { parseFormula } from '../../../audio/nodes/math/formula.ts';

describe('defineNode', () => {
  const good = {
    type: 'soft-clip',
    family: 'effect',
    help: 'Clips.',
    outputs: { out: 'audio' },
    modular: () => ({ out: 0 }),
  };
  const knob = (more) => ({ params: { drive: { default: 1, min: 0, max: 2, ...more } } });

  test('fills in what is left out', () => {
    expect(defineNode(good)).toMatchObject({ title: 'Soft clip', engine: 'modular', inputs: {}, params: {} });
  });

  test.each([
    ['type', { type: 'Soft Clip' }],
    ['family', { family: 'fx' }],
    ['help', { help: undefined }],
    ['paramaters', { paramaters: {} }],
    ['inputs.in', { inputs: { in: 'sound' } }],
    ['outputs.out', { inputs: { out: 'audio' } }],
    ['params.dryWet', { params: { dryWet: { default: true } } }],
    ['params.drive.default', knob({ default: 3 })],
    ['params.drive.max', knob({ max: undefined })],
    ['params.drive.min', knob({ taper: 'log' })],
    ['params.drive.unit', knob({ unit: 'hz' })],
    ['params.mode.default', { params: { mode: { default: 'c', options: ['a', 'b'] } } }],
    ['delays', { delays: 'in' }],
    ['channels', { channels: 6 }],
    ['panel.draw', { panel: { height: 10 } }],
    ['modular', { webAudio: () => ({}) }],
    ['webAudio or modular', { modular: undefined }],
  ])('names a wrong %s', (field, wrong) => {
    expect(() => defineNode({ ...good, ...wrong })).toThrow(`: ${field} `);
  });

  test('each line of the list leads to the type that it names', () => {
    expect(builtInNodes.map(({ type }) => type)).toEqual(Object.keys(NODE_MODULES));
  });
});

describe('a formula', () => {
  test.each([
    ['', 'column 1: expected a number, a name or "(", but the formula ends'],
    ['a + * b', 'column 5: expected a number, a name or "(", but found "*"'],
    ['2 a', 'column 3: expected an operator, but found "a"'],
    ['(a + b', 'column 7: expected ")", but the formula ends'],
    ['a ? b', 'column 6: expected ":", but the formula ends'],
    ['1 + sine(a)', 'column 5: there is no function "sine"'],
    ['min(a)', 'column 1: min takes 2 values, not 1'],
    ['a * x', 'column 5: "x" is not one of a, b, c, d, t, rate, pi, tau, e'],
    ['constructor(a)', 'column 1: there is no function "constructor"'],
    ['a.length', 'column 2: expected an operator, but found "."'],
    ['('.repeat(100), 'column 65: it is nested over 64 deep'],
    ['1+'.repeat(2000), 'column 2001: a formula has 2,000 characters at most'],
  ])('%#: is refused by column', (text, message) => {
    expect(() => parseFormula(text)).toThrow(message);
  });

  test('of any words is read, or refused by column', () => {
    const word = fc.oneof(
      fc.constantFrom(...'a t 1 .5 2e ( ) , ? : ^ - ! <= && sin max pi'.split(' ')),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.array(word), (words) => {
        try {
          expect(parseFormula(words.join(''))).toBeTypeOf('function');
        } catch (error) {
          expect(error.message).toMatch(/^column \d+: /);
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});
