import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { node, tonePatch } from '../../../support/patches.ts';
import { CLI, run, scratchFolder } from '../run.ts';

const folder = scratchFolder(afterAll);
const at = (path: string) => join(folder, path);
const exported = (text: string, line: string) =>
  run(process.execPath, [CLI, 'export', '-', ...line.split(' ')], folder, text);

test('it makes the folder, and a later export replaces its own files and leaves others alone', async () => {
  expect(await exported(tonePatch(440), '--to c -o deep/c')).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(at('deep/c'))).toEqual(['.inkpatch-export.json', 'example.c', 'patch.c', 'patch.h']);
  writeFileSync(at('deep/c/notes.txt'), 'mine');
  expect((await exported(tonePatch(440), '--to c -o deep/c --rate 32000')).status).toBe(0);
  expect(readFileSync(at('deep/c/patch.c'), 'utf8')).toContain('= {32000};');
  expect(readFileSync(at('deep/c/notes.txt'), 'utf8')).toBe('mine');

  writeFileSync(at('deep/c/example.c'), 'edited');
  const { status, stderr } = await exported(tonePatch(440), '--to c -o deep/c');
  expect([status, stderr]).toEqual([2, expect.stringContaining('example.c: it has been changed')]);
  expect(readFileSync(at('deep/c/patch.c'), 'utf8')).toContain('= {32000};');
});

test.each([
  ['file', (path) => writeFileSync(path, 'mine')],
  ['link', (path) => symlinkSync(at('elsewhere'), path)],
])('a %s that it did not write stops it, with nothing written', async (kind, make) => {
  mkdirSync(at(kind));
  make(at(`${kind}/Makefile`));
  const { status, stderr } = await exported(tonePatch(440), `--to plugin -o ${kind}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Makefile: it is there already')]);
  expect(readdirSync(at(kind))).toEqual(['Makefile']);
  expect(existsSync(at('elsewhere'))).toBe(false);
});

test('a node that cannot be exported is named with its place, and no folder is made', async () => {
  const { status, stderr } = await exported(
    tonePatch(440, node('room', 'convolver')),
    '--to module -o refused',
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^-:5:1: Node "room": A "convolver" cannot be/),
  ]);
  expect(existsSync(at('refused'))).toBe(false);
});

test("a plug-in's identity and the places of its parameters outlast edits", async () => {
  const infoWith = async (...ids: string[]) => {
    await exported(
      tonePatch(440 + ids.length, ...ids.map((id) => node(id, 'knob'))),
      '--to plugin -o kept --rate 48000',
    );
    const info = readFileSync(at('kept/DistrhoPluginInfo.h'), 'utf8');
    return [
      info.match(/^.*(URI|_ID) .*/gm),
      Array.from(info.matchAll(/\{"(\w+)", "(\w+)"/g), ([, id, name]) => `${id} ${name}`),
    ];
  };
  const [identity] = await infoWith('a', 'b');
  expect(identity).toHaveLength(3);
  expect(await infoWith('c', 'b', 'd')).toEqual([identity, ['a Unused', 'b b', 'c c', 'd d']]);
});

test.each(['-o x', '--to wasm -o x', '--to c', '--to c -o x --rate 1', '--to c -o x --bits 16'])(
  '%s is a wrong call',
  async (line) => expect((await exported(tonePatch(440), line)).status).toBe(2),
);
