import { build, type Plugin, type Rolldown } from 'vite';

const WORKLET = '?worklet';

/** Makes `import source from './x.ts?worklet'` the text of one script, so that no host has a file to serve. */
export function workletAsText(): Plugin {
  return {
    name: 'inkpatch:worklet-as-text',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(WORKLET)) return null;
      const entry = id.slice(0, -WORKLET.length);
      const [{ output }] = (await build({
        configFile: false,
        logLevel: 'silent',
        publicDir: false,
        build: { write: false, target: 'es2022', lib: { entry, formats: ['iife'], name: 'worklet' } },
      })) as [Rolldown.RolldownOutput];
      for (const file of output[0].moduleIds) if (!file.startsWith('\0')) this.addWatchFile(file);
      return `export default ${JSON.stringify(output[0].code)};`;
    },
  };
}

/**
 * standardized-audio-context looks for loops along every path from each new connection, which takes
 * exponential time. The engine never makes a loop of AudioNodes, so there is none to find.
 */
export function withoutCycleSearch(): Plugin {
  const cure = {
    name: 'inkpatch:without-cycle-search',
    load: (id: string): string | null =>
      /standardized-audio-context.*[\\/]factories[\\/]detect-cycles\.js/.test(id)
        ? 'export const createDetectCycles = () => () => [];'
        : null,
  };
  // The development server bundles dependencies apart from the app, and with plugins of their own.
  const optimizeDeps = { include: ['standardized-audio-context'], rolldownOptions: { plugins: [cure] } };
  return { ...cure, enforce: 'pre', config: () => ({ optimizeDeps }) };
}
