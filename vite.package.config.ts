import { defineConfig, mergeConfig } from 'vite';
import sharedConfig from './vite.config.ts';

// The rest is bundled: the player must load with no bundler, and standardized-audio-context needs its cure.
// A host that uses preact has to share ours, and the two for Node bring binaries of their own.
const EXTERNAL = /^(node:|(preact|@preact\/signals|xstate|node-web-audio-api|opus-decoder)($|\/))/;

export default mergeConfig(
  sharedConfig,
  defineConfig({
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
          'node-platform': 'src/cli/node-platform.ts',
        },
      },
      rolldownOptions: { external: EXTERNAL, output: { minify: true } },
    },
  }),
);
