import type { NodeType } from '../audio/node-type.ts';
import { bundledNodes } from '../audio/nodes/bundled.ts';
import { builtInNodes } from '../audio/nodes/index.ts';

export const onDemandTypes: readonly NodeType[] = builtInNodes.filter((type) => !bundledNodes.includes(type));
