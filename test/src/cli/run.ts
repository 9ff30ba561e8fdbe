import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const CLI = resolve('dist/lib/cli.js');

/** Runs a program to its end, whatever its exit status. */
export function run(program: string, args: string[], cwd?: string, input?: string) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((done) => {
    const child = execFile(program, args, { cwd, maxBuffer: 2 ** 26 }, (_, stdout, stderr) =>
      done({ status: child.exitCode ?? -1, stdout, stderr }),
    );
    child.stdin?.end(input);
  });
}

/** Starts a command that serves, and waits for the URL that it prints. */
export async function startServing(args: string[], cli = CLI, cwd?: string) {
  const child = spawn(process.execPath, [cli, ...args], { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  const stop = () => child.kill();
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const url = /http:\S+/.exec(String(output))?.[0];
  if (!url) throw new Error(`No URL was printed: ${output}`);
  return { url, stop };
}

/** A new folder outside the checkout. Pass the runner's `afterAll`, and it is removed in the end. */
export function scratchFolder(afterAll?: (cleanUp: () => void) => void) {
  const folder = mkdtempSync(join(tmpdir(), 'inkpatch-'));
  afterAll?.(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
