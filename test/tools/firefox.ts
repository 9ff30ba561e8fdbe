import { type Browser, launch } from 'puppeteer-core';
import { findOnPath } from '../../scripts/find-browser.mjs';

// Playwright needs a Firefox of its own making, and Puppeteer drives the one that people have.
export const startFirefox = (downloads = ''): Promise<Browser> =>
  launch({
    browser: 'firefox',
    executablePath: findOnPath(['firefox-esr', 'firefox']),
    defaultViewport: { width: 1280, height: 800 },
    timeout: 120_000,
    extraPrefsFirefox: { 'browser.download.folderList': 2, 'browser.download.dir': downloads },
  });
