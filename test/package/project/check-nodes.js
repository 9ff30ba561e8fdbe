import { nodeSuite } from 'inkpatch/testing';
import nodes from './my-nodes.js';

for (const type of nodes) {
  for (const { name, run } of nodeSuite(type)) {
    await run();
    console.log(`${type.type} ${name}`);
  }
}
