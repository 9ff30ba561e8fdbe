import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { run } from '../src/cli/run.ts';
import { PUBLIC_VALUES } from './public-names.ts';

test.each(Object.entries(PUBLIC_VALUES))(
  '%s loads in Node, with all that it has promised',
  async (entry, names) => {
    const script = `console.log(Object.keys(await import('${entry}')).join(' '))`;
    const { stdout, stderr } = await run(process.execPath, ['--input-type=module', '-e', script]);
    expect(stderr).toBe('');
    expect(stdout.trim().split(' ')).toEqual(expect.arrayContaining(names));
  },
);

test('the player, with all that it may load, needs no other package and is within 100 KB gzipped', () => {
  const files = new Set(['./player.js']);
  let size = 0;
  for (const file of files) {
    const code = readFileSync(`dist/lib/${file}`, 'utf8');
    expect(code).not.toMatch(/from\s*["'`](preact|@preact|xstate|node)/);
    size += gzipSync(code).length;
    for (const [, imported] of code.matchAll(/["'`](\.\/[\w-]+\.js)["'`]/g)) files.add(imported);
  }
  expect(files.size).toBeGreaterThan(3);
  expect(size).toBeLessThanOrEqual(100_000);
});
