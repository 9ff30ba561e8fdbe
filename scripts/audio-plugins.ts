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

/** Makes the one function of a module take its calls from a queue, where it would call itself. */
function queued(code: string): string {
  const [declaration = '', name] = /export const (\w+) =/.exec(code) ?? [];
  return `${code.replace(declaration, 'const atOnce =')}
    const queue = new Set();
    export const ${name} = (node) => {
      const isIdle = queue.size === 0;
      queue.add(node);
      if (isIdle) try { for (const next of queue) atOnce(next); } finally { queue.clear(); }
    };`;
}

const CURES: readonly (readonly [RegExp, (code: string) => string])[] = [
  // It looks for loops along every path from each new connection, which takes exponential time. The
  // engine never makes a loop of AudioNodes, so there is none to find.
  [/detect-cycles\.js/, () => 'export const createDetectCycles = () => () => [];'],
  // It wakes and rests the nodes downstream by recursion, and a chain of 1,000 overflows the stack.
  [/set-internal-state-to-(active|passive)\.js/, queued],
];

/** Makes standardized-audio-context fit for large graphs. */
export function curedAudioContext(): Plugin {
  const cure = {
    name: 'inkpatch:cured-audio-context',
    transform(code: string, id: string) {
      const mend = id.includes('standardized-audio-context') && CURES.find(([file]) => file.test(id))?.[1];
      return mend ? { code: mend(code), map: null } : null;
    },
  };
  // The development server bundles dependencies apart from the app, and with plugins of their own.
  const optimizeDeps = { include: ['standardized-audio-context'], rolldownOptions: { plugins: [cure] } };
  return { ...cure, enforce: 'pre', config: () => ({ optimizeDeps }) };
}
