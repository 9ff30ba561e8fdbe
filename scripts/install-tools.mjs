import { installWithApt } from './apt.mjs';
import { findOnPath } from './find-browser.mjs';

// By Debian's name for each, the commands that it may go by.
const TOOLS = {
  'firefox-esr': ['firefox-esr', 'firefox'],
  inkscape: ['inkscape'],
  git: ['git'],
  'webkit2gtk-driver': ['WebKitWebDriver'],
  xvfb: ['Xvfb'],
};

const missing = () =>
  Object.entries(TOOLS).flatMap(([name, commands]) => (findOnPath(commands) ? [] : [name]));

if (missing().length > 0) installWithApt(missing());
if (missing().length > 0) {
  console.error(`These tests need ${missing().join(' and ')} on PATH.`);
  process.exit(1);
}
