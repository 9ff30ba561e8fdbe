import { defineConfig, mergeConfig } from 'vite';
import { exampleList, offlineUse, securityPolicy } from './scripts/app-plugins.ts';
import sharedConfig from './vite.config.ts';

export default mergeConfig(
  sharedConfig,
  defineConfig({
<<<<<<< HEAD
    // The example imports the editor as its readers will.
    resolve: { alias: { 'inkpatch/editor': '/src/editor/index.ts' } },
    plugins: [securityPolicy()],
=======
    plugins: [securityPolicy(), offlineUse(), exampleList()],
>>>>>>> 02df5d6 (Add the app around the patcher: files, autosave, sharing, recording)
    build: {
      chunkSizeWarningLimit: 1000,
      modulePreload: { polyfill: false },
      license: { fileName: 'licenses.md' },
<<<<<<< HEAD
      rolldownOptions: { input: { app: 'index.html', network: 'examples/network/index.html' } },
=======
      rolldownOptions: {
        preserveEntrySignatures: 'exports-only',
        output: {
          entryFileNames: ({ name }) => (name === 'inkpatch' ? '[name].js' : 'assets/[name]-[hash].js'),
        },
        input: { app: 'index.html', inkpatch: 'src/app/node-api.ts' },
      },
>>>>>>> 02df5d6 (Add the app around the patcher: files, autosave, sharing, recording)
    },
  }),
);
