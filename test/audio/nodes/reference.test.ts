import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { nodeReference } from '../../../scripts/node-reference.ts';

test('docs/nodes.md is what `npm run docs:nodes` writes', async () => {
  expect(await readFile('docs/nodes.md', 'utf8')).toBe(nodeReference(builtInNodes));
});
