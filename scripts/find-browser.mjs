import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright';

/** @param {string[]} names @returns {string | undefined} */
export function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The Chromium to test in: INKPATCH_BROWSER, else one on PATH, else Playwright's own. @returns {string | undefined} */
export function findBrowser() {
  const named = process.env.INKPATCH_BROWSER;
  if (named) {
    const path = existsSync(named) ? named : findOnPath([named]);
    if (!path) throw new Error(`INKPATCH_BROWSER names "${named}", which does not exist.`);
    return path;
  }
  return (
    findOnPath(['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']) ??
    [chromium.executablePath()].find(existsSync)
  );
}
