import { defineConfig, mergeConfig } from 'vite';
import { securityPolicy } from './scripts/app-plugins.ts';
import sharedConfig from './vite.config.ts';

export default mergeConfig(
  sharedConfig,
  defineConfig({
    // The example imports the editor as its readers will.
    resolve: { alias: { 'inkpatch/editor': '/src/editor/index.ts' } },
    plugins: [securityPolicy()],
    build: {
      modulePreload: { polyfill: false },
      license: { fileName: 'licenses.md' },
      rolldownOptions: { input: { app: 'index.html', network: 'examples/network/index.html' } },
    },
  }),
);
