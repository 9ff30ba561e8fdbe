import { defineConfig, mergeConfig } from 'vite';
import { securityPolicy } from './scripts/app-plugins.ts';
import sharedConfig from './vite.config.ts';

export default mergeConfig(
  sharedConfig,
  defineConfig({
    plugins: [securityPolicy()],
    build: {
      modulePreload: { polyfill: false },
      license: { fileName: 'licenses.md' },
      rolldownOptions: { input: { app: 'index.html' } },
    },
  }),
);
