import { fileURLToPath } from 'node:url';
import { type Plugin, runnerImport } from 'vite';
import type { NodeType } from '../audio/node-type.ts';
import { workletAsText } from './audio-plugins.ts';

const STAND_INS = 'virtual:node-stand-ins';

/** A type's description as plain data, with no sound, no panel and no help for its parameters. */
function standIn({ panel: _panel, params, ...type }: NodeType): NodeType {
  const brief = Object.entries(params).map(([name, { help: _help, ...param }]) => [name, param]);
  return { ...type, engine: 'none', params: Object.fromEntries(brief) };
}

const run = <Module>(path: string): Promise<{ module: Module; dependencies: string[] }> =>
  runnerImport<Module>(fileURLToPath(new URL(path, import.meta.url)), { plugins: [workletAsText()] });

/**
 * Derives a stand-in from the definition of each node type that the patcher loads on demand. The picker
 * lists stand-ins, and a patch is read with them until the types themselves arrive.
 */
export function nodeStandIns(): Plugin {
  return {
    name: 'inkpatch:node-stand-ins',
    resolveId: (id) => (id === STAND_INS ? `\0${id}` : undefined),
    async load(id) {
      if (id !== `\0${STAND_INS}`) return undefined;
      const { module, dependencies } = await run<typeof import('./on-demand-types.ts')>('on-demand-types.ts');
      for (const file of dependencies) this.addWatchFile(file);
      return `export const standIns = ${JSON.stringify(module.onDemandTypes.map(standIn))};`;
    },
  };
}
