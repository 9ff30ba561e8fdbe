import { defineConfig } from 'playwright/test';
import config from './playwright.config.ts';

/** What `npm test` leaves out: the tests that need programs beside Chromium, and those tagged `@slow`. */
export default defineConfig({
  ...config,
  testIgnore: [],
  grepInvert: [],
  timeout: 300_000,
  projects: [
    { name: 'tools', testDir: 'test/tools' },
    { name: 'slow', testIgnore: '**/tools/**', grep: /@slow/ },
  ],
});
