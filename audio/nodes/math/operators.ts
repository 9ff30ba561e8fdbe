// Each of these is one line of sound, so they share a file.
import { defineNode, type NodeType } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { anyNumber } from '../common-params.ts';

/** The second operand is a knob at 0, so that a cable to it counts just as it is. */
const binary = (type: string, help: string, result: (a: Value, b: Value) => Value): NodeType =>
  defineNode({
    type,
    family: 'math',
    help,
    inputs: { a: 'control' },
    outputs: { out: 'control' },
    params: { b: anyNumber(0) },
    modular: ({ a, b }) => ({ out: result(a, b) }),
  });

const unary = (type: string, help: string, result: (x: Value) => Value): NodeType =>
  defineNode({
    type,
    family: 'math',
    help,
    inputs: { in: 'control' },
    outputs: { out: 'control' },
    modular: (inputs) => ({ out: result(inputs.in) }),
  });

export const operators: readonly NodeType[] = [
  binary('add', 'Gives a plus b.', (a, b) => a.add(b)),
  binary('subtract', 'Gives a minus b.', (a, b) => a.sub(b)),
  binary('multiply', 'Gives a times b. With sound at both, it is a ring modulator.', (a, b) => a.mul(b)),
  binary('divide', 'Gives a divided by b, or 0 while b is 0.', (a, b) => b.select(a.div(b), 0)),
  binary('modulo', 'Wraps a into the range from 0 to b, or gives 0 while b is 0.', (a, b) =>
    b.select(a.mod(b), 0),
  ),
  binary('minimum', 'Gives the lesser of a and b.', (a, b) => a.min(b)),
  binary('maximum', 'Gives the greater of a and b.', (a, b) => a.max(b)),
  unary('absolute', 'Turns what is negative positive: a full-wave rectifier.', (x) => x.abs()),
  unary('round', 'Gives the nearest whole number.', (x) => x.round()),
];
