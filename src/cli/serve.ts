import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type Call, wholeNumber } from './arguments.ts';
import { reasonOf, UsageError } from './failure.ts';
import { modulesForBrowser } from './node-modules.ts';
import { serveApp } from './server/server.ts';

/** The browser keeps autosaves by address, so the same port is tried each time. */
const USUAL_PORT = 4657;

export async function serve({ files: [file], flags }: Call): Promise<number> {
  const port = flags.port === undefined ? undefined : wholeNumber('port', flags.port, 0, 65_535);
  if (file !== undefined) await checkFile(file);
  const options = {
    app: fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url)),
    file,
    modules: flags.nodes ? await modulesForBrowser(flags.nodes) : undefined,
  };
  const { url } = await serveApp({ ...options, port: port ?? USUAL_PORT }).catch((error) => {
    if (port === undefined) return serveApp({ ...options, port: 0 });
    throw new UsageError(`Cannot serve on port ${port}: ${reasonOf(error)}.`);
  });
  console.log(`Inkpatch is at ${url}\nPress Ctrl+C to stop.`);
  return 0;
}

async function checkFile(file: string): Promise<void> {
  const found = await stat(file).catch((error) => {
    throw new UsageError(`Cannot read ${file}: ${reasonOf(error)}.`);
  });
  if (!found.isFile()) throw new UsageError(`Cannot read ${file}: it is not a file.`);
}
