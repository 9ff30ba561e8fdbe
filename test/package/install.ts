import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'playwright/test';
import { decodeWav } from '../../audio/files/wav.ts';
import { toneLevel } from '../audio/files/tone-level.ts';
import { run, startServing } from '../src/cli/run.ts';
import type { App } from '../support/app.ts';

/** Runs a command line, which must succeed, and gives what it printed. */
export async function succeed(folder: string, ...[program, ...args]: string[]) {
  const { status, stdout, stderr } = await run(program, args, folder);
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The checkout as a fresh clone would have it, and whatever else is named. */
export function copyCheckout(target: string, ...also: string[]) {
  const ignored = ['.git', ...readFileSync('.gitignore', 'utf8').split('\n')].filter(
    (name) => name && !also.includes(name),
  );
  cpSync('.', target, { recursive: true, filter: (path) => !ignored.includes(relative('.', path)) });
}

/** Makes someone else's project in `folder`, and installs packages in it. */
export async function installProject(folder: string, ...packages: string[]) {
  cpSync('test/package/project', folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await succeed(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
}

/** Packs the package as it was last built, and installs it in a new project within `folder`, whose path this gives. */
export async function installPackage(folder: string, ...others: string[]) {
  // A copy is packed, with no build, as other tests are using this one.
  const copy = join(folder, 'checkout');
  copyCheckout(copy, 'dist');
  await succeed(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
  const tarball = (await succeed(copy, 'npm', 'pack', '--silent')).trim();
  const project = join(folder, 'project');
  await installProject(project, join(copy, tarball), ...others);
  return project;
}

export async function expectToRender(project: string) {
  await succeed(
    project,
    ...'npx inkpatch render song.svg -o song.wav --seconds 0.4 --nodes ./my-nodes.js'.split(' '),
  );
  const sound = decodeWav(new Uint8Array(readFileSync(join(project, 'song.wav'))).buffer);
  expect(toneLevel(sound?.channels[0] ?? [], 48_000, 250)).toBeCloseTo(0.5, 2);
}

export async function expectToServe(project: string, app: App) {
  const args = ['song.svg', '--port', '0', '--nodes', './my-nodes.js'];
  const { url, stop } = await startServing(args, 'node_modules/.bin/inkpatch', project);
  try {
    await app.visit(url);
    await expect(app.page).toHaveTitle('song.svg – Inkpatch');
    await app.button('Play').click();
    await expect.poll(() => app.speakers.pitch()).toBeCloseTo(250, 0);
    await expect.poll(() => app.speakers.level()).toBeCloseTo(0.5 / Math.SQRT2, 2);
  } finally {
    stop();
  }
}
