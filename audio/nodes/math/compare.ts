import { defineNode } from '../../define-node.ts';
import { anyNumber } from '../common-params.ts';

const TESTS = {
  above: 'gt',
  'at-least': 'ge',
  equal: 'eq',
  unequal: 'ne',
  'at-most': 'le',
  below: 'lt',
} as const;

export const compare = defineNode({
  type: 'compare',
  family: 'math',
  help: 'Opens a gate while a is above, below or equal to b.',
  inputs: { a: 'control' },
  outputs: { out: 'gate' },
  params: {
    test: { default: 'above', options: ['above', 'at-least', 'equal', 'unequal', 'at-most', 'below'] },
    b: anyNumber(0),
  },
  modular: ({ a, b, test }) => ({ out: a[TESTS[test]](b) }),
});
