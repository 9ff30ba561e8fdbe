import { defineConfig, mergeConfig } from 'vite';
import { exampleList, offlineUse, securityPolicy } from './scripts/app-plugins.ts';
import { playerScript } from './scripts/player-plugin.ts';
import sharedConfig from './vite.config.ts';

export default mergeConfig(
  sharedConfig,
  defineConfig({
    // The example imports the editor as its readers will.
    resolve: { alias: { 'inkpatch/editor': '/src/editor/index.ts' } },
    plugins: [securityPolicy(), offlineUse(), exampleList(), playerScript()],
    build: {
      chunkSizeWarningLimit: 1000,
      modulePreload: { polyfill: false },
      license: { fileName: 'licenses.md' },
      rolldownOptions: {
        input: { app: 'index.html', network: 'examples/network/index.html', inkpatch: 'src/app/node-api.ts' },
        // The types that come with the patcher are also in the list of those to fetch, for the player's sake.
        checks: { ineffectiveDynamicImport: false },
        preserveEntrySignatures: 'exports-only',
        output: {
          entryFileNames: ({ name }) => (name === 'inkpatch' ? '[name].js' : 'assets/[name]-[hash].js'),
        },
      },
    },
  }),
);
