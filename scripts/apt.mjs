import { spawnSync } from 'node:child_process';
import { findOnPath } from './find-browser.mjs';

/** Does nothing unless we are root on a system that has apt. @param {string[]} packages */
export function installWithApt(packages) {
  if (process.getuid?.() !== 0 || !findOnPath(['apt-get'])) return;
  const command = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${packages.join(' ')}`;
  spawnSync(command, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
}

/** False too on a system with no Debian packages. @param {string} name */
export function isInstalled(name) {
  const { stdout } = spawnSync('dpkg-query', ['--status', name], { encoding: 'utf8' });
  return stdout?.includes('Status: install ok installed') ?? false;
}
