import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { type AppServer, serveApp } from '../../src/cli/server/server.ts';

/** Builds a bare page that holds the editor's exports for a script to drive, and serves it under the app's policy. */
export async function serveEditorPage(): Promise<AppServer> {
  const outDir = await mkdtemp(join(tmpdir(), 'inkpatch-editor-'));
  await build({
    configFile: false,
    root: import.meta.dirname,
    logLevel: 'warn',
    build: { outDir, emptyOutDir: true, minify: false },
  });
  const server = await serveApp({ app: outDir, port: 0 });
  return {
    url: server.url,
    async close() {
      await server.close();
      await rm(outDir, { recursive: true });
    },
  };
}
