import { playwright } from '@vitest/browser-playwright';
import { defineConfig, mergeConfig } from 'vitest/config';
import { launchOptions } from './scripts/launch-options.ts';
import viteConfig from './vite.config.ts';

const inBrowser = 'test/**/*.browser.test.ts';
const slow = 'test/**/*.slow.test.ts';

export default mergeConfig(
  viteConfig,
  defineConfig({
    // The tests import the examples, which Vite refuses for files that it serves as they are.
    publicDir: false,
    test: {
      testTimeout: 60_000,
      // By default one core is left idle, which on a machine with two is half of them.
      maxWorkers: '100%',
      projects: [
        {
          extends: true,
          test: {
            name: 'node',
            include: ['test/**/*.test.ts'],
            exclude: [inBrowser, slow, '**/node_modules'],
            // Loading the node types takes longer than most files' tests, so the files share their modules.
            isolate: false,
          },
        },
        { extends: true, test: { name: 'slow', include: [slow], testTimeout: 300_000 } },
        {
          extends: true,
          test: {
            name: 'chromium',
            include: [inBrowser],
            browser: {
              enabled: true,
              headless: true,
              screenshotFailures: false,
              provider: playwright({
                launchOptions: launchOptions(
                  '--autoplay-policy=no-user-gesture-required',
                  '--js-flags=--expose-gc',
                ),
              }),
              instances: [{ browser: 'chromium' }],
            },
          },
        },
      ],
    },
  }),
);
