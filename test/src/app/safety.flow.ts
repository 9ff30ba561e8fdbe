import { gzipSync } from 'node:zlib';
import { expect, test } from '../../support/app.ts';
import { cable, fixture, node, patchOf, tonePatch } from '../../support/patches.ts';
import { startSite } from '../../support/site.ts';

/** Everything that a file could try. Whatever runs changes the title, and whatever is fetched is counted. */
const active = (site: string) =>
  [
    '<script>document.title = "ran"</script>',
    '<rect x="0" y="200" width="60" height="60" onload="document.title = \'ran\'" onclick="document.title = \'ran\'"/>',
    '<a href="javascript:document.title=\'ran\'"><text y="300">script link</text></a>',
    `<a href="${site}page"><text y="330">plain link</text><set attributeName="href" to="javascript:void(0)"/></a>`,
    `<foreignObject width="99" height="99"><iframe xmlns="http://www.w3.org/1999/xhtml" src="${site}frame"/></foreignObject>`,
    `<image href="${site}picture.svg" y="360" width="20" height="20"/>`,
    `<image width="20" height="20"><set attributeName="href" to="${site}animated.svg"/></image>`,
    `<style>@import "${site}sheet.css"; :host, body, header, button { display: none !important } rect { cursor: url(${site}cursor.png), auto }</style>`,
  ].join('\n');

for (const way of ['a file', 'a link', 'a paste', 'a drawing']) {
  test(`${way} runs nothing and fetches nothing, keeps its markup, and tells the user`, async ({
    app,
    page,
  }) => {
    const site = await startSite({ 'picture.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>' });
    const patch = tonePatch(220, active(site.url));
    await app.visit(way === 'a link' ? `./#patch=${gzipSync(patch).toString('base64url')}` : './');
    if (way === 'a file') await app.open(patch);
    if (way === 'a paste') await app.paste(patch);
    if (way === 'a drawing')
      await app.open(`<svg xmlns="http://www.w3.org/2000/svg">${active(site.url)}</svg>`);

    await expect(page.getByText(/This file contains script.*never runs/)).toBeVisible();
    await expect(page.getByText(`refers to content at ${new URL(site.url).host}`)).toBeVisible();
    const address = page.url();
    for (const link of ['script link', 'plain link']) await page.getByText(link).dispatchEvent('click');
    const saved = await app.save();
    for (const kept of ['<script>', 'onclick=', 'javascript:', '<foreignObject', `${site.url}picture.svg`]) {
      expect(saved).toContain(kept);
    }
    expect([page.url(), site.requests, await app.speakers.level()]).toEqual([address, [], 0]);
    await expect(page).toHaveTitle(/Inkpatch$/);

    await app.button('Allow').click();
    await expect.poll(() => site.requests).toContain('picture.svg');
    expect(site.requests).not.toContain('frame');
    await app.open(patch.replace('picture.svg', 'second.svg'), 'next.svg');
    await expect(app.button('Allow')).toBeVisible();
    expect(site.requests).not.toContain('second.svg');
    site.close();
  });
}

test('a linked address is streamed only once it is allowed', async ({ app }) => {
  const site = await startSite({ 'tone.ogg': fixture('audio/tone.ogg') });
  const media = node('media', 'media', { file: `${site.url}tone.ogg`, loop: 'true' });
  await app.visit();
  await app.open(patchOf(media, node('out', 'output'), cable('media', 'out')));
  await app.button('Play').click();
  await expect(app.page.getByRole('status').filter({ hasText: 'another site' })).toBeVisible();
  expect(site.requests).toEqual([]);
  await app.button('Allow').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  site.close();
});

test('the microphone opens on Play alone, and opening a file stops the sound', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await page.addInitScript(() => {
    navigator.mediaDevices.getUserMedia = () => {
      sessionStorage.asked = Number(sessionStorage.asked ?? 0) + 1;
      return new Promise(() => {});
    };
  });
  const timesAsked = () => page.evaluate(() => Number(sessionStorage.asked ?? 0));
  const listening = tonePatch(220, node('mic', 'microphone'), cable('mic', 'out'));
  await app.visit();
  await app.button('Play').click();
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.01);
  await app.paste(listening);
  await expect(page.getByRole('status').filter({ hasText: 'Press Stop' })).toBeVisible();

  await app.pick(listening);
  await expect(page.getByText('This patch listens to your microphone')).toBeVisible();
  await expect.poll(() => app.speakers.level()).toBe(0);
  expect(await timesAsked()).toBe(0);
  await app.button('Play').click();
  await expect.poll(timesAsked).toBe(1);
});

test('labels and file names stay text', async ({ app, page }) => {
  const markup = '<img src=x onerror=alert(1)>';
  await app.visit();
  await app.open(
    tonePatch(220).replace('id="osc"', `$& data-label="${markup.replace('<', '&lt;')}"`),
    `${markup}.svg`,
  );
  await app.pick('not a patch', `${markup}.txt`);
  await expect(page.getByRole('alert')).toContainText(markup);
  await expect(app.node('osc')).toContainText('<img');
  await expect(page.locator('img')).toHaveCount(0);
});
