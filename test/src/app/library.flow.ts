import { at, expect, node, test } from '../patcher/desk.ts';

test('a preset is saved, exported, deleted, imported, and found after a reload', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(node('filter', 'svf', at(0, 0, 'data-param-cutoff="321"')));
  await desk.click(await desk.header('filter'));
  await app.button('Presets…').click();
  await page.getByRole('option', { name: 'Save to my library…' }).click();
  await expect(page.getByRole('textbox', { name: 'Preset name' })).toBeFocused();
  await desk.type('Muffled');

  await app.choose('My library…');
  const entry = page.getByRole('region', { name: 'Muffled', exact: true });
  await expect(entry).toBeVisible();
  const { bytes } = await app.download(() => app.button('Export all').click());
  page.once('dialog', (question) => question.accept());
  await app.button('Delete').click();
  await expect(entry).toBeHidden();

  const chooser = page.waitForEvent('filechooser');
  await app.button('Import…').click();
  const file = (name, buffer) => ({ name, buffer, mimeType: 'image/svg+xml' });
  await (await chooser).setFiles([
    file('bad.svg', Buffer.from('<svg/>')),
    file('a.svg', bytes),
    file('b.svg', bytes),
  ]);
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText(
    /"bad.svg" was not imported. This is not a patch.*Imported Muffled\.Imported Muffled 2\./,
  );

  await desk.start(node('out', 'output', at(0, 0)));
  await desk.type('mufled');
  await expect.poll(() => desk.value('filter.cutoff')).toBe(321);
});

test('the library is fetched only for the picker, which plays a phrase and adds an instrument', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  const ofLibrary = () => fetched.flatMap((url) => /\/(catalogue|[a-z]+-piano|flute)-/.exec(url)?.[1] ?? []);
  await desk.start(node('out', 'output', at(600, 0)));
  expect(ofLibrary()).toEqual([]);

  await desk.type('piano');
  await expect(app.node('grand-piano')).toBeVisible();
  expect(ofLibrary()).toEqual(['catalogue', 'grand-piano']);
  await app.button('Play').click();
  await page.keyboard.down('KeyH');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, -1);
  await page.keyboard.up('KeyH');
  await desk.silent();

  await desk.start(node('out', 'output', at(600, 0)));
  await page.keyboard.type('flute');
  await expect(page.getByRole('option').first()).toContainText('Flute');
  await page.keyboard.press('ArrowRight');
  await expect.poll(() => app.speakers.level()).toBeGreaterThan(0.02);
});
