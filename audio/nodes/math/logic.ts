import { defineNode } from '../../define-node.ts';

export const logic = defineNode({
  type: 'logic',
  family: 'math',
  help: 'Combines two gates. With one alone, nor turns it over.',
  inputs: { a: 'gate', b: 'gate' },
  outputs: { out: 'gate' },
  params: { operation: { default: 'and', options: ['and', 'or', 'xor', 'nand', 'nor'] } },
  modular({ a, b, operation }) {
    const open = a.isHigh().add(b.isHigh());
    return {
      out: { and: open.eq(2), or: open.gt(0), xor: open.eq(1), nand: open.lt(2), nor: open.eq(0) }[operation],
    };
  },
});
