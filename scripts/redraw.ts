import { readFile, writeFile } from 'node:fs/promises';
import { runnerImport } from 'vite';
import { declareUtf8, decodeSvg } from '../graph/svg/encoding.ts';
import config from '../vite.config.ts';

const files = process.argv.slice(2);
if (files.length === 0) {
  console.error('Usage: npm run redraw -- FILE...');
  process.exit(2);
}
// Through Vite, as the patcher imports what only its plugins can supply.
const { module } = await runnerImport<typeof import('./redraw-patch.ts')>(
  './scripts/redraw-patch.ts',
  config,
);
for (const file of files)
  await writeFile(file, declareUtf8(await module.redraw(decodeSvg(await readFile(file)))));
