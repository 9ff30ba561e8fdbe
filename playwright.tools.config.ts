import { defineConfig } from 'playwright/test';
import config from './playwright.config.ts';

/** The tests that need programs beside Chromium: Firefox, WebKit, Inkscape and others. */
export default defineConfig(config, { testDir: 'test/tools', testIgnore: [], timeout: 300_000 });
