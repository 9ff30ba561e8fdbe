import { readFile, writeFile } from 'node:fs/promises';
import { test as base, expect, type Page } from 'playwright/test';
import { serveApp } from '../../src/cli/server/server.ts';
import { Speakers, tapSpeakers } from './speakers.ts';
import { textOf } from './text-view.ts';

export { expect };

/** The built app, driven as a user would. */
export class App {
  readonly speakers: Speakers;

  constructor(readonly page: Page) {
    this.speakers = new Speakers(page);
  }

  async visit(address = './') {
    await this.page.goto(address);
    await expect(this.page).toHaveTitle(/ – Inkpatch$/);
    await expect(this.page.locator('[aria-busy=true]')).toHaveCount(0);
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  node(id: string) {
    return this.page.locator(`[data-node-id="${id}"]`);
  }

  /** Picks an entry of the toolbar's File menu. */
  async choose(name: string) {
    await this.button('File').click();
    await this.page.getByRole('menuitem', { name, exact: true }).click();
  }

  /** Gives content to the file picker of the Open button. */
  async pick(content: string | Buffer, name = 'patch.svg') {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Open').click();
    await (await chooser).setFiles({ name, mimeType: 'image/svg+xml', buffer: Buffer.from(content) });
  }

  /** Opens content that the app will take, and waits until it shows. */
  async open(content: string | Buffer, name = 'patch.svg') {
    await this.pick(content, name);
    await expect(this.page).toHaveTitle(`${name} – Inkpatch`);
    await expect(this.page.locator('[aria-busy=true]')).toHaveCount(0);
  }

  /** Drags files in from outside the browser: content by name, or paths. */
  async drop(files: Record<string, string | Buffer> | string[], { x, y } = { x: 300, y: 200 }) {
    const paths = Array.isArray(files) ? files : [];
    for (const [name, content] of Array.isArray(files) ? [] : Object.entries(files)) {
      paths.push(base.info().outputPath(name));
      await writeFile(base.info().outputPath(name), content);
    }
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', { type, x, y, data });
    }
  }

  /** Pastes text, by way of the system's clipboard. */
  async paste(text: string) {
    await this.page.context().grantPermissions(['clipboard-write']);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press('Control+v');
  }

  /** A small edit: drags a node by its title. */
  async nudge(id: string) {
    await this.node(id).hover({ position: { x: 30, y: 8 } });
    const box = await this.node(id).boundingBox();
    await this.page.mouse.down();
    await this.page.mouse.move((box?.x ?? 0) + 50, (box?.y ?? 0) + 40, { steps: 2 });
    await this.page.mouse.up();
  }

  get unsavedMark() {
    return this.page.getByRole('img', { name: 'Unsaved changes' });
  }

  /** What the source pane shows. */
  async source() {
    await this.button('Source').click();
    const text = await textOf(this.page.getByRole('textbox', { name: 'SVG source' }));
    await this.button('Source').click();
    return text;
  }

  /** The types of the Blobs that object URLs still hold. */
  objectUrls() {
    return this.page.evaluate(() => [...Reflect.get(window, Symbol.for('objectUrls')).values()]);
  }

  /** The file that `action` downloads. */
  async download(action: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** The text of the saved file. */
  async save() {
    return (await this.download(() => this.button('Save').click())).bytes.toString();
  }
}

function countObjectUrls() {
  const live = new Map<string, string>();
  const { createObjectURL, revokeObjectURL } = URL;
  Object.defineProperty(window, Symbol.for('objectUrls'), { value: live });
  URL.createObjectURL = (blob) => {
    const url = createObjectURL(blob);
    live.set(url, 'type' in blob ? blob.type : '');
    return url;
  };
  URL.revokeObjectURL = (url) => {
    live.delete(url);
    revokeObjectURL(url);
  };
}

interface Fixtures {
  app: App;
  /** Opens the app in another tab. */
  visitAgain(address?: string): Promise<App>;
  /** Violations of the policy and uncaught errors, on any page. A test fails if it leaves one here. */
  problems: string[];
}

export const test = base.extend<Fixtures, { appUrl: string }>({
  appUrl: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serveApp({ app: 'dist/app', port: 0 });
      await use(server.url);
      await server.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ appUrl }, use) => use(appUrl),
  serviceWorkers: 'block',

  problems: [
    async ({ context }, use) => {
      const problems: string[] = [];
      context.on('weberror', (event) => problems.push(event.error().stack || event.error().message));
      context.on('console', (message) => {
        if (/Content.Security.Policy/i.test(message.text())) problems.push(message.text());
      });
      await context.addInitScript(() => {
        addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI }) =>
          console.error(`Content Security Policy: ${violatedDirective} refused ${blockedURI}`),
        );
        // No test can answer the system's own pickers, so the app falls back to a file input and a download.
        for (const name of ['showOpenFilePicker', 'showSaveFilePicker']) Reflect.deleteProperty(window, name);
      });
      await context.addInitScript(tapSpeakers);
      await context.addInitScript(countObjectUrls);
      await use(problems);
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],

  app: ({ page }, use) => use(new App(page)),
  visitAgain: ({ context }, use) =>
    use(async (address) => {
      const app = new App(await context.newPage());
      await app.visit(address);
      return app;
    }),
});
