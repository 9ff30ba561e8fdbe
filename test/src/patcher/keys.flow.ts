import { pressWhileComposing } from '../../support/ime.ts';
import { at, cable, expect, node, test } from './desk.ts';

test('keys reach the patch from the toolbar, the top bar and the inspector', { tag: '@slow' }, async ({
  desk,
  app,
  page,
}) => {
  await desk.start(node('osc', 'vco', at(0, 300)), node('filter', 'svf', at(400, 0)), cable('osc>filter'));
  const undo = () => page.keyboard.press('ControlOrMeta+z');

  await app.button('Tidy').click();
  await undo();
  await expect(app.button('Undo')).toBeDisabled();

  await desk.click(await desk.header('filter'));
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  await inspector.getByRole('checkbox', { name: 'bypass' }).check();
  await undo();
  await expect(inspector.getByRole('checkbox', { name: 'bypass' })).not.toBeChecked();

  const cutoff = inspector.getByRole('textbox', { name: 'cutoff' });
  await cutoff.fill('50');
  await cutoff.press('Enter');
  await cutoff.pressSequentially('0');
  await undo();
  expect(await desk.value('filter.cutoff'), 'undo takes back the typing first').toBe(50);
  await cutoff.press('Escape');
  await undo();
  await expect(cutoff).toHaveValue('1000');

  await app.button('Play').click();
  await desk.type('reverb');
  await expect(app.node('reverb')).toBeVisible();
});

test('a cable dropped on the canvas offers first what it is likely meant for', { tag: '@slow' }, async ({
  desk,
  page,
}) => {
  await desk.start(node('clock', 'clock', at(0, 0)), node('beat', 'drum-grid', at(260, 0)));
  for (const [port, type] of [
    ['beat.snare', 'Snare'],
    ['clock.out', 'Sequencer'],
  ]) {
    await desk.drag(port, { x: 500, y: 650 });
    await expect(page.getByRole('listbox').getByRole('option').first().locator('b')).toHaveText(type);
    await page.keyboard.press('Escape');
  }
});

test('by keyboard, a node is found by a setting, connects onward, and leaves the focus on the canvas', {
  tag: '@slow',
}, async ({ desk, page }) => {
  await desk.start(node('out', 'output', at(0, 0)));
  await desk.type('highpass');
  await expect(page.locator('[data-node-id]:focus')).toHaveAccessibleName(/SVF|Biquad/);
  await page.keyboard.press('Delete');
  await expect(page.getByRole('application', { name: 'Canvas' })).toBeFocused();

  await desk.type('vco');
  await desk.port('vco.out').focus();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('listbox').getByRole('option').nth(2)).toContainText('SVF');
  await page.keyboard.press('Enter');
  expect((await desk.saved()).cables).toEqual(['vco>out.in*1']);
});

test('Enter and Escape belong to an input method while it composes', { tag: '@slow' }, async ({
  desk,
  page,
}) => {
  await desk.start(node('osc', 'vco', at(0, 0)));
  await page.keyboard.press('/');
  for (const key of ['Enter', 'Escape']) await pressWhileComposing(page, key, 'v');
  await expect(page.getByRole('combobox', { name: 'Add a node' })).toBeFocused();
  await expect(desk.nodes).toHaveCount(1);
  await page.keyboard.press('Escape');

  await desk.click(await desk.header('osc'));
  await page.keyboard.press('F2');
  for (const key of ['Enter', 'Escape']) await pressWhileComposing(page, key, 'お');
  await expect(page.locator('.ink-entry input')).toHaveValue('おお');
});
