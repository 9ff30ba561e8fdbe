import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type RequestOptions, request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLI, run, scratchFolder, startServing } from './run.ts';

const folder = scratchFolder(afterAll);
let server: Awaited<ReturnType<typeof startServing>>;

beforeAll(async () => {
  writeFileSync(join(folder, 'my "song" & $&.svg'), '<svg/>');
  writeFileSync(join(folder, 'other.svg'), '<svg/>');
  server = await startServing(['my "song" & $&.svg', '--port', '0'], CLI, folder);
  return server.stop;
});

/** Unlike fetch, this sends the path just as it is written. */
async function statusOf(options: RequestOptions) {
  const [response] = await once(request(server.url, options).end(), 'response');
  return response.resume().statusCode;
}

test('the page names the file, which is served as data that cannot run', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const page = await (await fetch(server.url)).text();
  const file = await fetch(server.url + /name="inkpatch-file" content="(.*?)"/.exec(page)?.[1]);
  expect(await file.text()).toBe('<svg/>');
  expect(file.headers.get('content-security-policy')).toContain('sandbox');
});

test.each([
  '/other.svg',
  '/file/other.svg',
  '/file/',
  '/../lib/cli.js',
  '/%2e%2e/lib/cli.js',
  '/assets/',
  '/%',
])('there is nothing at %s', async (path) => {
  expect(await statusOf({ path })).toBe(404);
});

test('it only gives files out, and only under its own name', async () => {
  expect(await statusOf({ method: 'PUT' })).toBe(405);
  expect(await statusOf({ headers: { host: 'example.org' } })).toBe(403);
});

test('a port that is taken is named', async () => {
  const { port } = new URL(server.url);
  const { status, stderr } = await run(process.execPath, [CLI, '--port', port]);
  expect(status).toBe(2);
  expect(stderr).toContain(`Cannot serve on port ${port}: address already in use`);
});
