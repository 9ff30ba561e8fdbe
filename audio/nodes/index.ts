import type { NodeType } from '../node-type.ts';
import { NODE_MODULES } from './list.ts';
import { loadNodeTypes } from './load.ts';

/** All built-in types, loaded. It is for scripts and tests: a page loads only the types that it uses. */
export const builtInNodes: readonly NodeType[] = await loadNodeTypes(Object.keys(NODE_MODULES));
