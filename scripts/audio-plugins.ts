import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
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

interface Fix {
  /** A module of the package. */
  readonly file: string;
  /** Code that the module must still have, for the fix to make sense. */
  readonly expects: RegExp;
  apply(code: string): string;
}

const FIXES: readonly Fix[] = [
  // It looks for loops along every path from each new connection, which takes exponential time. The
  // engine never makes a loop of AudioNodes, so there is none to find.
  {
    file: 'factories/detect-cycles.js',
    expects: /export const createDetectCycles = .*return function detectCycles\(chain, nextLink\)/s,
    apply: () => 'export const createDetectCycles = () => () => [];',
  },
  // It activates and deactivates the nodes downstream by recursion, and a chain of 1,000 overflows the stack.
  ...['active', 'passive'].map((state) => ({
    file: `helpers/set-internal-state-to-${state}.js`,
    expects: /export const setInternalStateTo\w+ = \(audioNode\) =>/,
    apply: queued,
  })),
];

/** @throws if a fix no longer fits the package in `folder`, as after an upgrade. */
export function checkFixes(folder: string): void {
  for (const { file, expects } of FIXES) {
    const path = join(folder, 'build/es2019', file);
    if (existsSync(path) && expects.test(readFileSync(path, 'utf8'))) continue;
    throw new Error(
      `The fix to standardized-audio-context's ${file} no longer applies. Update it in scripts/audio-plugins.ts, or restore the pinned version.`,
    );
  }
}

/** Patches standardized-audio-context as it is bundled, to make it fit for large graphs. */
export function patchedAudioContext(): Plugin {
  const patch = {
    name: 'inkpatch:patched-audio-context',
    transform(code: string, id: string) {
      const fix = id.includes('standardized-audio-context') && FIXES.find(({ file }) => id.includes(file));
      return fix ? { code: fix.apply(code), map: null } : null;
    },
  };
  // The development server bundles dependencies apart from the app, and with plugins of their own.
  const optimizeDeps = { include: ['standardized-audio-context'], rolldownOptions: { plugins: [patch] } };
  return {
    ...patch,
    enforce: 'pre',
    config: () => ({ optimizeDeps }),
    buildStart: () =>
      checkFixes(dirname(createRequire(import.meta.url).resolve('standardized-audio-context/package.json'))),
  };
}
