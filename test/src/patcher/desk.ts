import { parseSvg } from '../../../graph/svg/index.ts';
import { walk } from '../../../graph/svg/tree.ts';
import { cable, node, patchText } from '../../graph/small-patch.ts';
import { type App, test as base, expect } from '../../support/app.ts';

export { cable, expect, node };

export const at = (x, y, more = '') => `transform="translate(${x} ${y})" ${more}`;

export async function centerOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The patcher's canvas, worked by hand. */
export class Desk {
  constructor(readonly app: App) {}

  get page() {
    return this.app.page;
  }

  get cables() {
    return this.page.locator('.ink-canvas [data-elementtype=connector]');
  }

  get nodes() {
    return this.page.locator('[data-node-id]');
  }

  get mode() {
    return this.page.locator('.ink-canvas').getAttribute('data-mode');
  }

  async start(...lines) {
    await this.app.visit();
    await this.app.open(patchText(...lines));
  }

  /** `osc.out` */
  port(ref) {
    const [id, name] = ref.split('.');
    return this.app.node(id).locator(`[data-port="${name}"]`);
  }

  knob(ref) {
    const [id, name] = ref.split('.');
    return this.app.node(id).locator(`[data-param="${name}"]`);
  }

  async value(ref) {
    return Number(await this.knob(ref).getAttribute('aria-valuenow'));
  }

  header(id) {
    return centerOf(this.app.node(id).locator('.ink-head').first());
  }

  /** A point on a cable, from 0 at its output to 1 at its input. */
  alongCable(index, share = 0.5) {
    return this.cables.nth(index).evaluate((path: SVGPathElement, along) => {
      const { x, y } = path
        .getPointAtLength(path.getTotalLength() * along)
        .matrixTransform(path.getScreenCTM());
      return { x, y };
    }, share);
  }

  async pointOf(place) {
    return typeof place === 'string' ? centerOf(this.port(place)) : place;
  }

  async click(place, options = {}) {
    const { x, y } = await this.pointOf(place);
    await this.page.mouse.click(x, y, options);
  }

  /** Presses and moves. The button stays down. */
  async pull(from, to) {
    const [start, end] = [await this.pointOf(from), await this.pointOf(to)];
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 4 });
  }

  async drag(from, to) {
    await this.pull(from, to);
    await this.page.mouse.up();
  }

  async menu(place, ...path) {
    await this.click(place, { button: 'right' });
    for (const name of path) {
      await this.page
        .getByRole('menu')
        .locator('button', { has: this.page.getByText(name, { exact: true }) })
        .last()
        .click();
    }
  }

  async type(text) {
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  /** The saved file's nodes by id, and its connectors as `from>to.port*amount`. */
  async saved() {
    const text = await this.app.save();
    const [nodes, cables] = [{}, []];
    walk(parseSvg(text).root, ({ attributes: data }) => {
      if (data['data-elementtype'] === 'node') nodes[data.id] = data;
      if (data['data-elementtype'] !== 'connector') return;
      cables.push(
        `${data['data-from']}>${data['data-to']}.${data['data-to-port'] ?? ''}*${data['data-amount'] ?? 1}`,
      );
    });
    return { text, nodes, cables };
  }

  async hears(hertz) {
    await expect
      .poll(async () => Math.abs((await this.app.speakers.pitch()) / hertz - 1))
      .toBeLessThan(0.002);
  }

  async silent() {
    await expect.poll(() => this.app.speakers.level()).toBeLessThan(1e-3);
  }
}

export const test = base.extend<{ desk: Desk }>({ desk: ({ app }, use) => use(new Desk(app)) });
