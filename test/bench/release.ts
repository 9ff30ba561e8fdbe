import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { preview } from 'vite';

/** The commit of version 0.1.0. */
const RELEASE = 'd291077';
const PAGE = 'test/bench/audio';

/** Builds today's page of audio benchmarks on the release's source, and serves it. */
export async function withRelease(work: (url: string) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), 'inkpatch-release-'));
  try {
    execFileSync('tar', ['-x', '-C', folder], {
      input: execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 28 }),
    });
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
    cpSync(`${PAGE}/page.ts`, join(folder, PAGE, 'page.ts'));
    const vite = resolve('node_modules/vite/bin/vite.js');
    const flags = ['-c', 'vite.config.ts', '--outDir', 'dist', '--logLevel', 'error'];
    execFileSync(process.execPath, [vite, 'build', PAGE, ...flags], { cwd: folder, stdio: 'inherit' });
    const server = await preview({ configFile: false, root: join(folder, PAGE), preview: { port: 0 } });
    await work(server.resolvedUrls.local[0]).finally(() => server.close());
  } finally {
    rmSync(folder, { recursive: true });
  }
}
