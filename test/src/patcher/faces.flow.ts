import { builtInNodes } from '../../../audio/nodes/index.ts';
import { seriousFaults } from '../../support/axe.ts';
import { cable, expect, node, test } from './desk.ts';

const EVERY_TYPE = builtInNodes.map(({ type }) => node(type, type));

test('no face has a label that is cut, sticks out or overlaps another', { tag: '@slow' }, async ({
  desk,
}) => {
  await desk.start(EVERY_TYPE, node('long', 'gain', 'data-label="WIDE MAMMOTH WOW"'));
  await expect(desk.nodes).toHaveCount(EVERY_TYPE.length + 1);
  const flaws = await desk.nodes.evaluateAll((faces) =>
    faces.flatMap((face) => {
      const body = face.querySelector('.ink-head').getBoundingClientRect();
      const labels = [...face.querySelectorAll('text')].map((text) => ({
        text: text.textContent,
        box: text.getBoundingClientRect(),
      }));
      return labels.flatMap(({ text, box }, index) => {
        const sameLine = (other) => Math.abs(other.top - box.top) < 0.6 * box.height;
        const covers = labels
          .slice(index + 1)
          .some(({ box: other }) => sameLine(other) && other.left < box.right && box.left < other.right);
        const isCut = text.endsWith('…') && text !== 'choose…';
        return covers || isCut || box.left < body.left || box.right > body.right
          ? `${face.dataset.nodeId}: ${text}`
          : [];
      });
    }),
  );
  expect(flaws).toEqual([]);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds no serious fault in the ${colorScheme} patcher`, { tag: '@slow' }, async ({
    desk,
    app,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await desk.start(
      ['keyboard', 'drum-grid', 'microphone', 'svf', 'missing'].map((type) => node(type, type)),
      cable('microphone>svf'),
    );
    expect(await seriousFaults(page)).toEqual([]);
    await app.node('svf').focus();
    await page.keyboard.press('/');
    await expect(page.getByRole('listbox')).toBeVisible();
    expect(await seriousFaults(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog')).toBeVisible();
    expect(await seriousFaults(page)).toEqual([]);
  });
}

test('the search finds nodes by name and by purpose', async ({ desk, page }) => {
  await desk.start();
  await page.mouse.dblclick(300, 300);
  const found = async (query) => {
    await page.getByRole('combobox').fill(query);
    return page.getByRole('option').locator('b').allTextContents();
  };
  expect((await found('gain'))[0]).toBe('Gain');
  expect(await found('distortion')).toContain('Drive');
  expect((await found('speaker'))[0]).toBe('Output');
  expect((await found('amp'))[0]).toBe('VCA');
  expect(await found('portamento')).toEqual(['Slew']);
  expect(await found('dac~')).toEqual(['Output']);
  expect(await found('metronome')).toEqual(['Clock']);
  expect(await found('xylophone amplifier')).toEqual([]);
});
