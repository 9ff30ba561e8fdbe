import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'vite';
import { declareUtf8, decodeSvg } from '../graph/svg/text/encoding.ts';
import config from '../vite.config.ts';

const files = process.argv.slice(2);
if (files.length === 0) {
  console.error('Usage: npm run redraw -- FILE...');
  process.exit(2);
}
// Through Vite, as the patcher imports what only its plugins can supply. It stays up for what loads on demand.
const server = await createServer({
  ...config,
  configFile: false,
  publicDir: false,
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, ws: false, watch: null },
});
try {
  const { redraw } = await server.ssrLoadModule('/scripts/redraw-patch.ts');
  for (const file of files) await writeFile(file, declareUtf8(await redraw(decodeSvg(await readFile(file)))));
} finally {
  await server.close();
}
