import { defineNode } from '../../define-node.ts';

export const subpatch = defineNode({
  type: 'subpatch',
  family: 'structure',
  help: 'A patch inside a node. Its inlets and outlets are its ports.',
  role: 'subpatch',
});
