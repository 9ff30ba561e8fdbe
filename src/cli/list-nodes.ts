import type { NodeType } from '../../audio/define-node.ts';
import { FAMILIES } from '../../graph/node-spec.ts';
import type { Call } from './arguments.ts';

export function listNodes({ flags }: Call, types: readonly NodeType[]): number {
  console.log(flags.json ? JSON.stringify(types.map(describe), undefined, 2) : table(types));
  return 0;
}

function describe({ type, title, family, help, engine, inputs, outputs, params }: NodeType): object {
  return { type, title, family, help, engine, inputs, outputs, params };
}

function table(types: readonly NodeType[]): string {
  const width = Math.max(...types.map(({ type }) => type.length));
  return FAMILIES.flatMap((family) => {
    const rows = types
      .filter((type) => type.family === family)
      .map(({ type, help }) => `  ${type.padEnd(width)}  ${help}`);
    return rows.length > 0 ? [[family, ...rows].join('\n')] : [];
  }).join('\n\n');
}
