// Keeps the app for use with no network. The build fills in RELEASE, so each release is a new worker.
declare const RELEASE: { readonly version: string; readonly files: readonly string[] };

// TypeScript cannot have a worker's types beside the DOM's, so here is the part that we use.
interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  addEventListener(type: 'install' | 'activate' | 'fetch', listener: (event: WorkerEvent) => void): void;
};

const { version, files } = RELEASE;
const { scope } = self.registration;
const family = `inkpatch ${scope} `;
const cacheName = family + version;
const addresses = new Set(files.map((file) => new URL(file, scope).href));

self.addEventListener('install', (event) => {
  // The command line names its file and node types in the page, and those go when its server stops. This
  // header asks it for the page without them.
  const init: RequestInit = { cache: 'no-cache', headers: { 'Inkpatch-Offline-Copy': '1' } };
  const requests = [...addresses].map((address) => new Request(address, init));
  event.waitUntil(caches.open(cacheName).then((cache) => cache.addAll(requests)));
});

async function takeOver(): Promise<void> {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

/** The network comes first, so an update shows at once. */
async function answer(request: Request, address: string): Promise<Response> {
  const fresh = await fetch(request).catch(() => Response.error());
  if (fresh.ok) return fresh;
  return (await caches.match(address, { cacheName, ignoreVary: true })) ?? fresh;
}

self.addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/s, '');
  const file = address === `${scope}index.html` ? scope : address;
  if (addresses.has(file)) event.respondWith(answer(event.request, file));
});

export {};
