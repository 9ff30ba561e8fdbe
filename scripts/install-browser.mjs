import { spawnSync } from 'node:child_process';
import { installWithApt } from './apt.mjs';
import { findBrowser } from './find-browser.mjs';

// The system's package comes first where we may install it, as it brings its libraries along.
if (!findBrowser()) installWithApt(['chromium', 'fonts-liberation']);
if (!findBrowser()) spawnSync('npx playwright install chromium', { shell: true, stdio: 'inherit' });

if (!findBrowser()) {
  console.error('The tests need Chromium. Install it, or set INKPATCH_BROWSER to its path.');
  process.exit(1);
}
