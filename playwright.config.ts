import { defineConfig } from 'playwright/test';
import { launchOptions } from './scripts/launch-options.ts';

export default defineConfig({
  testDir: 'test',
  testIgnore: '**/tools/**',
  testMatch: '**/*.flow.ts',
  // These run with the tests of other programs, in `npm run test:tools`.
  grepInvert: /@slow/,
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  use: { actionTimeout: 20_000, viewport: { width: 1280, height: 800 }, launchOptions: launchOptions() },
});
