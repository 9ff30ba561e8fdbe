import { strFromU8, unzipSync } from 'fflate';
import { type App, expect, test } from '../../support/app.ts';
import { fixture, node, samplePatch, tonePatch } from '../../support/patches.ts';

async function exportAs(app: App, target: string) {
  await app.choose('Export as a plug-in or code…');
  await app.page.locator('select[name=target]').selectOption(target);
  await app.button('Export').click();
}

test('the File menu exports each target as a zip, and fetches the code for that only then @slow', async ({
  app,
}) => {
  await app.visit();
  await app.open(await samplePatch(fixture('audio/pcm16-stereo-44k.wav'), 'tone.wav'), 'loop.svg');
  const isFetched = () =>
    app.page.evaluate(() =>
      performance.getEntriesByType('resource').some(({ name }) => name.includes('export-code')),
    );
  expect(await isFetched()).toBe(false);
  const filesOf = async (target: string) => {
    const { name, bytes } = await app.download(() => exportAs(app, target));
    expect(name).toBe(`loop.${target}.zip`);
    return unzipSync(bytes);
  };
  expect(Object.keys(await filesOf('c'))).toEqual([
    'patch.h',
    'patch.c',
    'example.c',
    '.inkpatch-export.json',
  ]);
  expect(await isFetched()).toBe(true);
  expect(strFromU8((await filesOf('plugin')).Makefile)).toContain('NAME = loop');

  const code = Buffer.from((await filesOf('module'))['index.mjs']).toString('base64');
  const patch = await (await import(`data:text/javascript;base64,${code}`)).create(44_100);
  const sides = [new Float32Array(4000), new Float32Array(4000)];
  patch.process([], sides);
  expect(Math.max(...sides[0])).toBeGreaterThan(0.05);
});

test('a node that cannot be exported is named @slow', async ({ app }) => {
  await app.visit();
  await app.open(tonePatch(440, node('room', 'convolver')));
  await exportAs(app, 'module');
  await expect(app.page.getByText('Node "room": A "convolver" cannot be exported')).toBeVisible();
});
