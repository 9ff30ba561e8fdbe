import { expect, test } from '../../support/app.ts';
import { smallSong } from '../timeline/studio.ts';
import { visitPage } from './host-page.ts';

test('<ink-patch> and its player have the length and the position of a song, and seek in it', {
  tag: '@slow',
}, async ({ app, page }) => {
  await visitPage(page, '<ink-patch src="song.svg"></ink-patch>', {
    'song.svg': smallSong('at 0: A3:200 A4:200', { tempos: 'at 200: 60' }),
  });
  const element = page.locator('ink-patch');
  await expect(element).toContainText('0:00 / 5:00');
  await element.getByRole('slider', { name: 'Position' }).fill('150');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  const [length, position] = await element.evaluate(({ player }) => [player.length, player.position]);
  expect(length).toBe(300);
  expect(position).toBeGreaterThan(150);
  await element.evaluate(({ player }) => player.seek(10));
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(220, 0);
  await element.evaluate(
    (it) => new Promise((ended) => [it.addEventListener('ended', ended), it.seek(299.9)]),
  );
  await expect.poll(() => app.speakers.level()).toBe(0);
});
