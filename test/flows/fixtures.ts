import { readFile } from 'node:fs/promises';
import { test as base, expect, type Page } from 'playwright/test';
import { serveApp } from '../../src/cli/server.ts';
import { Speakers, tapSpeakers } from './speakers.ts';

export { expect };

/** The built app, driven as a user would. */
export class App {
  readonly speakers: Speakers;

  constructor(readonly page: Page) {
    this.speakers = new Speakers(page);
  }

  async visit(address = './') {
    await this.page.goto(address);
    await expect(this.button('Open')).toBeVisible();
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

interface Fixtures {
  app: App;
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
      await use(problems);
      expect(problems).toEqual([]);
    },
    { auto: true },
  ],

  app: ({ page }, use) => use(new App(page)),
});
