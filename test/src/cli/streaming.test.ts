import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { sketch } from '../../../audio/testing/sketch.ts';
import { CLI, run, scratchFolder } from './run.ts';

const folder = scratchFolder(afterAll);
for (const type of ['biquad-filter', 'compressor']) {
  const patch = { nodes: { tone: 'oscillator', node: type }, cables: ['tone > node * 0.5', 'node > out'] };
  writeFileSync(join(folder, `${type}.svg`), sketch(patch));
}

test('-o - writes to standard output the bytes that a file gets', () => {
  const render = (output) =>
    execFileSync(process.execPath, [CLI, 'render', 'biquad-filter.svg', '--seconds', '1', '-o', output], {
      cwd: folder,
    });
  render('tone.wav');
  expect(render('-').equals(readFileSync(join(folder, 'tone.wav')))).toBe(true);
});

describe('where node-web-audio-api is not installed', () => {
  writeFileSync(
    join(folder, 'hooks.mjs'),
    `export const resolve = (name, context, next) => next(name === 'node-web-audio-api' ? 'not-installed' : name, context);`,
  );
  writeFileSync(
    join(folder, 'hide.mjs'),
    `import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);`,
  );
  const render = (name) =>
    run(
      process.execPath,
      ['--import', './hide.mjs', CLI, 'render', `${name}.svg`, '--seconds', '0.1', '-o', `${name}.wav`],
      folder,
    );

  test('the simple Web Audio types still render', async () => {
    expect((await render('biquad-filter')).status).toBe(0);
  });

  test('a compressor says what it needs', async () => {
    expect(await render('compressor')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/need the package node-web-audio-api.*libasound2/),
    });
  });
});
