// The rules of docs/architecture.md that the linter cannot hold.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../src/cli/server/files-in.ts';

const LAYERS = ['common', 'drawing', 'graph', 'audio', 'src'];

const pathsIn = (folder: string) => filesIn(folder).map((file) => `${folder}/${file}`);
const read = (path: string) => readFileSync(path, 'utf8');

test('a root holds a dozen files at most', () => {
  const roots = [
    ...LAYERS,
    'graph/svg',
    'audio/dsp',
    'audio/nodes',
    ...readdirSync('src').map((it) => `src/${it}`),
  ];
  const countIn = (root) => readdirSync(root, { withFileTypes: true }).filter((it) => it.isFile()).length;
  expect(roots.filter((root) => countIn(root) > 12)).toEqual([]);
});

test('the tests of a layer are in folders that the layer has', () => {
  const folders = LAYERS.filter((layer) => existsSync(`test/${layer}`))
    .flatMap((layer) => pathsIn(`test/${layer}`))
    .map((path) => dirname(path).slice('test/'.length));
  expect(folders).toContain('audio/nodes/filter');
  expect([...new Set(folders)].filter((folder) => !existsSync(folder))).toEqual([]);
});

test('no two exported types have one name', () => {
  const homes = new Map<string, string[]>();
  for (const path of LAYERS.flatMap(pathsIn).filter((it) => /\.tsx?$/.test(it))) {
    // A template string may hold the declarations of an exported patch, which are not ours.
    const code = path.endsWith('/module/types.ts') ? '' : read(path);
    for (const [, name] of code.matchAll(/^export (?:abstract )?(?:type|interface|class) (\w+)/gm))
      homes.set(name, [...(homes.get(name) ?? []), path]);
  }
  expect(homes.get('Circuit')).toEqual(['graph/circuit.ts']);
  expect([...homes].filter(([, paths]) => paths.length > 1)).toEqual([]);
});

test('a test waits for a condition, and never for a fixed time', () => {
  const pause = /\.waitForTimeout\(|setTimeout\(\w+, [\d_]+\)/;
  const tests = pathsIn('test').filter((path) => /\.(test|flow)\.ts$/.test(path));
  expect(tests.filter((path) => pause.test(read(path)))).toEqual([]);
});
