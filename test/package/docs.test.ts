import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { run, scratchFolder } from '../src/cli/run.ts';
import { PUBLIC_TYPES } from './public-names.ts';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const read = (page: string) => readFileSync(page, 'utf8');
const folder = scratchFolder(afterAll);

/** Each block is padded to its place in the page, so the checker's line numbers are the page's. */
const codeBlocks = (page: string) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```/gms)].map((match, index) => ({
    name: `${page.replace('/', '-')}-${index}.${match[1]}`,
    code: `${'\n'.repeat(match.input.slice(0, match.index).split('\n').length)}${match[2]}\nexport {};`,
  }));

test('the code in the manual, and every public type, check against the built package', async () => {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/inkpatch'), 'junction');
  for (const name of ['preact', '@preact', '@types', 'vitest']) {
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  const blocks = pages.flatMap(codeBlocks);
  expect(blocks.length).toBeGreaterThan(3);
  for (const { name, code } of blocks) writeFileSync(join(folder, name), code);
  Object.entries(PUBLIC_TYPES).forEach(([entry, names], index) => {
    writeFileSync(join(folder, `types-${index}.ts`), `export type { ${names} } from '${entry}';`);
  });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023', 'dom', 'dom.iterable'],
    types: ['node'],
    jsx: 'react-jsx',
    jsxImportSource: 'preact',
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(await run(resolve('node_modules/.bin/tsc'), [], folder)).toMatchObject({ stdout: '', status: 0 });
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const anchorsIn = (text: string) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = (page: string, link: string) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsIn(read(target)).includes(anchor));
  };
  const broken = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/^```.*?^```/gms, '')
        .matchAll(/\]\((?!https?:)([^)\s]+)\)/g),
    ]
      .filter(([, link]) => isBroken(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
