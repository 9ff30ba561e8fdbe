import type { Locator, Page } from 'playwright/test';
import { serveEditorPage } from '../../../scripts/editor-page/serve.ts';
import type { SvgEditorProps } from '../../../src/editor/index.ts';
import { test as base, expect } from '../../support/app.ts';

export { expect };

export type At = readonly [x: number, y: number];

export const svg = (content: string, attributes = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg"${attributes && ` ${attributes}`}>${content}</svg>`;

/** An editor at the page's top left corner. Unless a test moves the view, a user unit is a pixel of the page. */
export class Drawing {
  constructor(readonly page: Page) {}

  async open(content: string, options: SvgEditorProps = {}) {
    const text = content.startsWith('<svg') || content.startsWith('<!') ? content : svg(content);
    await this.page.evaluate(
      (props) => {
        const host = document.querySelector('#editor') as Element;
        window.editor = window.inkpatch.mountEditor(host, props).editor;
        window.editor.view.camera.value = { x: 0, y: 0, zoom: 1 };
      },
      { text, tools: false, panel: false, ...options },
    );
    return text;
  }

  /** Shows a component of the package beside the canvas. */
  showBeside(name: 'SourcePane' | 'PropertyPanel') {
    return this.page.evaluate((component) => {
      const { preact, inkpatch, editor } = window;
      preact.render(preact.h(inkpatch[component], { editor }), document.querySelector('#side') as Element);
    }, name);
  }

  get canvas() {
    return this.page.getByRole('application').first();
  }

  text() {
    return this.page.evaluate(() => window.editor.text());
  }

  /** The root's content. */
  async content() {
    return (await this.text()).replace(/^<svg[^>]*>|<\/svg>$/g, '');
  }

  attributes(id: string) {
    return this.page.evaluate((wanted) => window.editor.document.byId(wanted)?.attributes, id);
  }

  selected() {
    return this.page.evaluate(() =>
      [...window.editor.selection.value].map(({ attributes, name }) => attributes.id ?? name),
    );
  }

  camera() {
    return this.page.evaluate(() => window.editor.view.camera.value);
  }

  /** The browser's own element for one of the document's. */
  drawn(selector: string) {
    return this.page.locator(`.ink-picture ${selector}`);
  }

  /** Where the browser has drawn an element's geometry, to a tenth of a pixel. */
  box(selector: string) {
    return this.drawn(selector).evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return [x, y, width, height].map((value) => Math.round(value * 10) / 10 + 0);
    });
  }

  async click([x, y]: At, key?: string) {
    await this.holding(key, () => this.page.mouse.click(x, y));
  }

  async press(from: At, to: At) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 2 });
  }

  async drag(from: At, to: At, key?: string) {
    await this.holding(key, async () => {
      await this.press(from, to);
      await this.page.mouse.up();
    });
  }

  handle(label: string) {
    return this.page.locator('[data-ink-handle]').filter({ hasText: new RegExp(`^${label}$`) });
  }

  async middleOf(locator: Locator): Promise<At> {
    await expect(locator).toBeAttached();
    return locator.evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return [x + width / 2, y + height / 2] as const;
    });
  }

  async dragHandle(label: string, [dx, dy]: At, key?: string) {
    const [x, y] = await this.middleOf(this.handle(label));
    await this.drag([x, y], [x + dx, y + dy], key);
  }

  async menu([x, y]: At, ...path: string[]) {
    await this.page.mouse.click(x, y, { button: 'right' });
    for (const name of path) await this.item(name).click();
  }

  item(name: string) {
    const exactly = { name, exact: true };
    return this.page.getByRole('menuitem', exactly).or(this.page.getByRole('menuitemcheckbox', exactly));
  }

  field(name: string) {
    return this.page.getByLabel(name, { exact: true });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async keys(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The document's picture, with nothing selected. */
  async picture() {
    await this.page.evaluate(() => window.editor.select([]));
    const png = await this.page.screenshot({ clip: { x: 4, y: 4, width: 600, height: 400 } });
    return png.toString('base64');
  }

  /** How many pixels of the picture now differ from an earlier one, by more than anti-aliasing explains. */
  async pixelsChangedSince(earlier: string) {
    return this.page.evaluate(
      async (pictures) => {
        const [before = [], after = []] = await Promise.all(
          pictures.map(async (png) => {
            const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
            await image.decode();
            const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
            context?.drawImage(image, 0, 0);
            return [...(context?.getImageData(0, 0, image.width, image.height).data ?? [])];
          }),
        );
        return new Set(
          before.flatMap((value, index) => (Math.abs(value - (after[index] ?? 0)) > 16 ? [index >> 2] : [])),
        ).size;
      },
      [earlier, await this.picture()],
    );
  }

  private async holding(key: string | undefined, action: () => Promise<void>) {
    if (key) await this.page.keyboard.down(key);
    await action();
    if (key) await this.page.keyboard.up(key);
  }
}

export const test = base.extend<{ drawing: Drawing }, { editorUrl: string }>({
  editorUrl: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serveEditorPage();
      await use(server.url);
      await server.close();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ editorUrl }, use) => use(editorUrl),
  drawing: async ({ page }, use) => {
    await page.goto('./');
    await use(new Drawing(page));
  },
});
