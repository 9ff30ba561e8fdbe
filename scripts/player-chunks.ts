import { resolve } from 'node:path';
import { normalizePath, type Rolldown } from 'vite';

/**
 * What every patch needs, in the order in which a page comes to need it: to show, to be read, and to play.
 * Each chunk holds these modules, and all that they import which no earlier chunk has.
 */
const CHUNKS: Readonly<Record<string, readonly string[]>> = {
  // Apart from the rest, as the editor needs these too.
  basics: [
    'graph/svg/parse.ts',
    'graph/svg/geometry.ts',
    'audio/define-node.ts',
    'common/errors.ts',
    'src/player/progress.ts',
  ],
  // With the few node types and parts that nearly every patch has.
  'patch-reader': [
    'src/player/open.ts',
    'audio/dsp/value.ts',
    'audio/nodes/mix/output.ts',
    'audio/nodes/display/note.ts',
    'audio/nodes/display/scope.ts',
    'audio/nodes/modulation/lfo.ts',
    'audio/nodes/source/waves/vco.ts',
  ],
  engine: ['src/player/load-patch.ts'],
};

/**
 * Left alone, the bundler makes a chunk for each set of modules that the same entries share. That comes to seventy
 * small files for the simplest patch, which compress a fifth worse than a few large ones.
 */
export const playerChunks = (): Rolldown.CodeSplittingOptions => ({
  groups: Object.entries(CHUNKS).map(([name, modules], index, all) => {
    const ids = modules.map((path) => normalizePath(resolve(path)));
    return { name, test: (id: string) => ids.includes(normalizePath(id)), priority: all.length - index };
  }),
});
