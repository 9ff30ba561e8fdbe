import { sketch } from '../../../audio/testing/sketch.ts';
import { audioClipNotation } from '../../../graph/song/audio-clips.ts';
import { clipNotation } from '../../../graph/song/clips.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { type App, test as base, expect } from '../../support/app.ts';

export { expect };

/** A sine that a track plays, and an audio track beside it. */
export const smallSong = (clips = '', song = {}) =>
  sketch({
    nodes: {
      song: ['song', song],
      lead: ['track', { clips }],
      second: 'track',
      voice: 'audio-track',
      osc: ['vco', { wave: 'sine' }],
      amp: ['vca', { gain: 0 }],
    },
    cables: ['lead.pitch > osc.pitch', 'osc > amp', 'lead.gate > amp.gain * 0.2', 'amp > out', 'voice > out'],
  }).replace(/id="(lead|second|voice)"/g, '$& data-label="$1"');

/** With a song of up to 32 beats in view, this is where a beat and a lane are. */
const [MARGIN, LANE] = [8, 52];

/** The timeline, driven as a user would. */
export class Studio {
  constructor(readonly app: App) {}

  get page() {
    return this.app.page;
  }

  get lanes() {
    return this.page.getByRole('listbox', { name: 'Lanes' });
  }

  get roll() {
    return this.page.getByRole('listbox', { name: /^Notes of/ });
  }

  /** What a screen reader is told of the selection. */
  get selected() {
    return this.page.getByRole('region', { name: 'Timeline' }).locator('[role=option]');
  }

  field(name: string) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  async type(name: string, text: string) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  async start(text: string) {
    await this.app.visit();
    await this.app.open(text);
    await expect(this.lanes).toBeVisible();
  }

  async press(keys: string) {
    for (const key of keys.split(' ')) await this.page.keyboard.press(key);
  }

  async at(beat: number, lane = 0) {
    const { x, y, width } = await this.lanes.boundingBox();
    return { x: x + MARGIN + (beat * (width * 0.96 - MARGIN)) / 32, y: y + (lane + 0.5) * LANE };
  }

  /** Waits for the playing song to get to a place such as `2.1.1`. */
  reaches(place: RegExp) {
    const text = this.page.getByRole('timer', { name: 'Position' }).locator('b');
    return expect.poll(() => text.textContent(), { intervals: [25] }).toMatch(place);
  }

  async addTrack(name: string) {
    const search = this.page.getByRole('combobox', { name: 'Add a track' });
    if (!(await search.isVisible())) await this.app.button('Add track').click();
    await search.fill(name);
    await this.page
      .getByRole('option', { name: new RegExp(`^${name}`) })
      .first()
      .click();
    await expect(this.lanes).toBeFocused();
  }

  /** Where a note is in the piano roll of a clip of one bar, by the index of its row. */
  async cell(beat: number, row: number, height: number) {
    const { x, y, width } = await this.roll.boundingBox();
    return { x: x + MARGIN + ((beat + 0.1) * (width * 0.96 - MARGIN)) / 4, y: y + (row + 0.5) * height };
  }

  async drag(from, to, held?: string) {
    const { mouse, keyboard } = this.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    if (held) await keyboard.down(held);
    await mouse.move(to.x, to.y, { steps: 3 });
    await mouse.up();
    if (held) await keyboard.up(held);
  }

  /** A parameter as it is saved. Saving by its key leaves the focus where it is. */
  async saved(id: string, param = 'clips') {
    const { bytes } = await this.app.download(() => this.press('Control+s'));
    return parseSvg(bytes.toString()).byId(id)?.attributes[`data-param-${param}`];
  }

  async clips(id: string) {
    return clipNotation.itemsOf(await this.saved(id));
  }

  async sounds(id: string) {
    return audioClipNotation.itemsOf((await this.saved(id)) ?? '');
  }
}

export const test = base.extend<{ studio: Studio }>({ studio: ({ app }, use) => use(new Studio(app)) });
