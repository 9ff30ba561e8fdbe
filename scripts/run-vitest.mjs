// Runs vitest, and starts it again if Chromium stops answering. Now and then, among hundreds of offline audio
// contexts, a page's main thread spins for ever in Chromium's own code, where no test's timeout can fire.
// A test that fails is never run again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Longer than any test may take, so that only a hang is silent for so long. */
const SILENCE_MS = 90_000;
const ATTEMPTS = 4;

/** @returns {Promise<number | undefined>} Its exit status, or nothing if it hung. */
async function runOnce() {
  const command = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
  const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), SILENCE_MS);
  child.stdout.on('data', () => watchdog.refresh()).pipe(process.stdout, { end: false });
  const [status] = await once(child, 'exit');
  clearTimeout(watchdog);
  return child.killed ? undefined : (status ?? 1);
}

for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
  const status = await runOnce();
  if (status !== undefined) process.exit(status);
  console.error(`The tests said nothing for ${SILENCE_MS / 1000} s, and were stopped.`);
}
process.exit(1);
