import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { checkFixes } from '../../scripts/audio-plugins.ts';
import { scratchFolder } from '../src/cli/run.ts';

const folder = scratchFolder(afterAll);

test('the build stops if a module that we patch has changed or gone', () => {
  const modules = join(folder, 'build/es2019');
  const filter = (path: string) => !/\.\w+$/.test(path) || /detect-cycles|set-internal-state/.test(path);
  cpSync('node_modules/standardized-audio-context/build/es2019', modules, { recursive: true, filter });
  checkFixes(folder);
  writeFileSync(join(modules, 'helpers/set-internal-state-to-active.js'), 'export function other() {}');
  expect(() => checkFixes(folder)).toThrow('set-internal-state-to-active.js no longer applies');
  rmSync(join(modules, 'factories/detect-cycles.js'));
  expect(() => checkFixes(folder)).toThrow('detect-cycles.js no longer applies');
});
