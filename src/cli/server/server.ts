import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join } from 'node:path';
import { filesIn } from './files-in.ts';
import { CONTENT_SECURITY_POLICY } from './security-policy.ts';

export interface ServerOptions {
  /** The folder of the built app. */
  readonly app: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** The file that the page opens. */
  readonly file?: string;
  /** Modules of node types, by their address under the app's. The page imports the first. */
  readonly modules?: ReadonlyMap<string, string>;
}

export interface AppServer {
  readonly url: string;
  close(): Promise<void>;
}

interface Resource {
  readonly type: string;
  readonly policy?: string;
  read(headers: IncomingHttpHeaders): Promise<string | Uint8Array>;
}

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.webmanifest', 'application/manifest+json'],
]);

const PLAIN_TEXT = 'text/plain; charset=utf-8';

const typeOf = (path: string): string => TYPES.get(extname(path)) ?? PLAIN_TEXT;

// Guards against DNS rebinding: another site can point a name of its own at this machine, and would then
// count as the same origin.
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1)(:\d+)?$/i;

/** Serves the app on loopback. An address is only ever looked up in a fixed list, and never made into a path. */
export async function serveApp(options: ServerOptions): Promise<AppServer> {
  const resources = listResources(options);
  const server = createServer((request, response) => void respond(resources, request, response));
  await once(server.listen(options.port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

function listResources({ app, file, modules = new Map() }: ServerOptions): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  for (const address of filesIn(app)) {
    resources.set(address, { type: typeOf(address), read: () => readFile(join(app, address)) });
  }
  for (const [address, code] of modules)
    resources.set(address, { type: typeOf(address), read: async () => code });

  const [firstModule] = modules.keys();
  let tags = firstModule ? `<meta name="inkpatch-nodes" content="${firstModule}">` : '';
  if (file) {
    const address = `file/${encodeURIComponent(basename(file)).replaceAll("'", '%27')}`;
    const policy = "default-src 'none'; sandbox";
    resources.set(address, { type: 'application/octet-stream', policy, read: () => readFile(file) });
    tags += `<meta name="inkpatch-file" content="${address}">`;
  }
  const read: Resource['read'] = async (headers) => {
    const page = await readFile(join(app, 'index.html'), 'utf8');
    // The service worker's copy outlives this server, so it must name nothing that only this server has.
    return headers['inkpatch-offline-copy'] ? page : page.replace('</head>', () => `${tags}</head>`);
  };
  for (const address of ['', 'index.html']) resources.set(address, { type: typeOf('index.html'), read });
  return resources;
}

async function respond(
  resources: ReadonlyMap<string, Resource>,
  { method, url = '/', headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const resource = resources.get(url.slice(1).replace(/\?.*/s, ''));
  const send = (status: number, body: string | Uint8Array, type = PLAIN_TEXT): void => {
    response.writeHead(status, {
      'Content-Type': type,
      'Content-Length': Buffer.byteLength(body),
      'Content-Security-Policy': resource?.policy ?? `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
      'X-Content-Type-Options': 'nosniff',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-cache',
    });
    response.end(body);
  };

  if (!LOOPBACK_HOST.test(headers.host ?? '')) return send(403, 'This server answers to localhost only.\n');
  if (method !== 'GET' && method !== 'HEAD') return send(405, 'This server only gives files out.\n');
  const body = await resource?.read(headers).catch(() => undefined);
  return body === undefined ? send(404, 'Not found.\n') : send(200, body, resource?.type);
}
