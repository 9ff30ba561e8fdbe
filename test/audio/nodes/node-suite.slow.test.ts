import { describe, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { nodeSuite } from '../../../audio/testing/index.ts';

// The Web Audio types take the same suite in a browser.
describe.each(builtInNodes.filter(({ engine }) => engine !== 'web-audio'))('$type', (type) => {
  for (const { name, run } of nodeSuite(type)) test(name, run);
});
