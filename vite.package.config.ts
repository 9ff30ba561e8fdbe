import { defineConfig, mergeConfig, type Plugin } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { playerChunks } from './scripts/player-chunks.ts';
import sharedConfig from './vite.config.ts';

// The rest is bundled: the player must load with no bundler, and standardized-audio-context needs our fixes.
// A host that uses preact has to share ours, and Node's Web Audio brings binaries of its own.
// Bundled, Mediabunny would lose its way to Node's workers.
const EXTERNAL = /^(node:|(preact|@preact\/signals|xstate|node-web-audio-api|@?mediabunny)($|\/))/;

/**
 * Leaves the import of Node's host to `imports` in package.json, which gives it to Node alone. A user's
 * bundler would otherwise follow it, to binaries that it cannot bundle.
 */
const nodeHostApart: Plugin = {
  name: 'inkpatch:node-host-apart',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id === './node.ts' && importer?.endsWith('/hosts/local.ts')
      ? { id: '#node-host', external: true }
      : undefined,
};

export default mergeConfig(
  sharedConfig,
  defineConfig({
    plugins: [nodeHostApart],
    publicDir: false,
    build: {
      outDir: 'dist/lib',
      license: { fileName: 'licenses.md' },
      lib: {
        formats: ['es'],
        entry: {
          index: 'src/patcher/index.ts',
          editor: 'src/editor/index.ts',
          player: 'src/player/index.ts',
          svg: 'graph/svg/index.ts',
          testing: 'audio/testing/index.ts',
          cli: 'src/cli/main.ts',
          'node-host': 'audio/hosts/node.ts',
          'native-host': 'audio/hosts/native.ts',
        },
      },
      rolldownOptions: {
        external: EXTERNAL,
        output: {
          minify: true,
          comments: false,
          generatedCode: { symbols: false },
          codeSplitting: playerChunks(),
          // The version keeps a cache from mixing releases. A hash would too, but the player names over a hundred chunks, and hashes do not compress.
          chunkFileNames: `${manifest.version.replaceAll('.', '_')}-[name].js`,
        },
      },
    },
  }),
);
