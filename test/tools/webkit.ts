// Playwright needs a WebKit of its own making, so the system's is driven over the W3C WebDriver protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect } from 'playwright/test';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** WebKitGTK has no headless mode, so it gets a virtual screen. */
async function startScreen() {
  const process = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x900x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(process.stdout, 'data');
  return { process, display: `:${String(number).trim()}` };
}

/** One WebKit window. Its `goto` and `evaluate` are called as Playwright's are. Always `close` it. */
export async function startWebKit() {
  const [screen, port] = await Promise.all([startScreen(), freePort()]);
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {
    env: { ...process.env, DISPLAY: screen.display },
    stdio: 'ignore',
    // A group of its own, so that the browser ends with it.
    detached: true,
  });
  const stop = () => {
    process.kill(-Number(driver.pid));
    screen.process.kill();
  };

  let base = `http://127.0.0.1:${port}`;
  async function call(method: string, path: string, body?: object) {
    const response = await fetch(base + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error}. ${value.message}`);
    return value;
  }

  try {
    await expect(() => call('GET', '/status')).toPass({ timeout: 30_000 });
    const alwaysMatch = { timeouts: { script: 240_000, implicit: 30_000 } };
    base += `/session/${(await call('POST', '/session', { capabilities: { alwaysMatch } })).sessionId}`;
    await call('POST', '/window/rect', { width: 1280, height: 900 });
  } catch (error) {
    stop();
    throw error;
  }

  /** Waits for an element. A selector that starts with a slash is an XPath. */
  const find = (value: string) =>
    call('POST', '/element', { using: value.startsWith('/') ? 'xpath' : 'css selector', value });

  return {
    goto: (url: string) => call('POST', '/url', { url }),
    /** `work` goes to the page as text. Its argument and its result must be JSON. */
    evaluate: (work: (argument: never) => unknown, argument: unknown = null) =>
      call('POST', '/execute/sync', { script: `return (${work})(arguments[0]);`, args: [argument] }),
    click: async (selector: string) => call('POST', `/element/${(await find(selector))[ELEMENT]}/click`, {}),
    async drag(from: string, to: string) {
      const moveTo = async (selector: string) => ({
        type: 'pointerMove',
        origin: await find(selector),
        x: 0,
        y: 0,
      });
      const [start, end] = [await moveTo(from), await moveTo(to)];
      const actions = [
        start,
        { type: 'pointerDown', button: 0 },
        { ...end, x: -30 },
        end,
        { type: 'pointerUp', button: 0 },
      ];
      await call('POST', '/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
    close: () => call('DELETE', '').finally(stop),
  };
}
