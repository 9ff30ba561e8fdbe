import { writeFile } from 'node:fs/promises';
import { builtInNodes } from '../audio/nodes/index.ts';
import { nodeReference } from './node-reference.ts';

await writeFile(new URL('../docs/nodes.md', import.meta.url), nodeReference(builtInNodes));
