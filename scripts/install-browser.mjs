import { spawnSync } from 'node:child_process';
import { findBrowser, findOnPath } from './find-browser.mjs';

const mayUseApt = process.getuid?.() === 0 && findOnPath(['apt-get']) !== undefined;

// The system's package comes first where we may install it, as it brings its libraries along.
const installers = [
  ...(mayUseApt ? ['apt-get update -qq && apt-get install -y -qq chromium fonts-liberation'] : []),
  'npx playwright install chromium',
];

for (const command of installers) {
  if (findBrowser()) break;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, { shell: true, stdio: 'inherit', env });
}

if (!findBrowser()) {
  console.error('The tests need Chromium. Install it, or set INKPATCH_BROWSER to its path.');
  process.exit(1);
}
