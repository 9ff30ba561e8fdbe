import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { decodeSound } from '../../../audio/files/decode-sound.ts';
import { createWavPacker, wavHeader } from '../../../audio/files/encode/wav.ts';
import { decodeWav } from '../../../audio/files/wav.ts';
import { toneLevel } from '../../audio/files/tone-level.ts';
import { type App, expect, test } from '../../support/app.ts';
import { cable, fixture, node, patchOf, samplePatch, tonePatch } from '../../support/patches.ts';

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAP8AAAAAACH5BAAAAAAALAAAAAABAAEAAAICRAEAOw==', 'base64');
const FORMAT = { sampleRate: 48_000, channelCount: 1, bits: 16 } as const;

const sine = (frequency: number, seconds: number) =>
  createWavPacker(16)([
    Float32Array.from(
      { length: seconds * 48_000 },
      (_, at) => Math.sin((2 * Math.PI * frequency * at) / 48_000) / 2,
    ),
  ]);
const wavOf = (data: Uint8Array) => Buffer.concat([wavHeader(FORMAT, data.length / 2), data]);
const soundIn = (bytes: Buffer) => decodeWav(new Uint8Array(bytes).buffer) ?? { sampleRate: 0, channels: [] };
const mediaPatch = (file: string) =>
  patchOf(node('media', 'media', { file, loop: 'true' }), node('out', 'output'), cable('media', 'out'));

async function centreOf(selector: ReturnType<App['node']>, across = 0.5) {
  await selector.waitFor();
  const { x, y, width, height } = (await selector.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
  return { x: x + width * across, y: y + height / 2 };
}

test('files dropped together become nodes and a picture, each embedded once', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  const flac = fixture('audio/tone.flac');
  await app.visit();
  await app.choose('New patch');
  await app.drop({
    'a.flac': flac,
    'b.flac': flac,
    'clip.webm': fixture('audio/video.webm'),
    'dot.gif': PIXEL,
    'notes.pdf': 'x',
  });
  await expect(page.getByRole('alert')).toContainText('"notes.pdf" was not added');
  await expect(page.locator('[data-node-id]')).toHaveCount(3);
  await expect(page.locator('image[*|href^="blob:"]')).toHaveCount(1);

  const saved = await app.save();
  expect(saved.match(/data-nodetype="\w+"/g)?.sort()).toEqual(
    ['media', 'sampler', 'sampler'].map((type) => `data-nodetype="${type}"`),
  );
  for (const content of [flac, PIXEL]) expect(saved.split(content.toString('base64'))).toHaveLength(2);
  expect(saved).toContain('data-param-file="clip.webm"');
  expect(await app.source()).not.toContain(flac.toString('base64').slice(0, 200));

  await app.choose('New patch');
  await expect.poll(() => app.objectUrls()).toEqual([]);
  await app.open(saved);
  await expect(page.locator('image[*|href^="blob:"]')).toHaveCount(1);
});

test('a sound dropped on a sampler replaces its file, and one that is no sound is named there', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.open(await samplePatch(fixture('audio/pcm16.aiff'), 'pcm16.aiff'));
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  const sampler = await centreOf(app.node('sampler'));
  await app.drop({ 'low.wav': wavOf(sine(200, 1)) }, sampler);
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(200, 0);
  await app.drop({ 'list.wav': 'milk, eggs' }, sampler);
  await expect(page.getByRole('status').filter({ hasText: '"list.wav" cannot' })).toBeVisible();
  await app.button('Undo').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(200, 0);
});

test('a copied sampler takes its sample to another tab', { tag: '@slow' }, async ({
  app,
  page,
  visitAgain,
}) => {
  await app.visit();
  await app.open(await samplePatch(wavOf(sine(300, 1)), 'tone.wav'));
  await page.mouse.click(60, 600);
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+c');
  const other = await visitAgain();
  await other.open(patchOf());
  await other.page.mouse.click(60, 600);
  await other.page.keyboard.press('Control+v');
  await expect(other.node('sampler')).toBeVisible();
  await other.button('Play').click();
  await expect.poll(() => other.speakers.pitch()).toBeCloseTo(300, 0);
});

test('a load shows its progress and can be cancelled, and the latest request wins', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  await app.visit();
  await app.open(tonePatch(220));
  // Files named slow are read only on our word.
  await page.evaluate(() => {
    const word = new Promise((go) => addEventListener('go', go));
    const { slice } = Blob.prototype;
    File.prototype.slice = function (...range) {
      const part = slice.apply(this, range);
      const waits = this.name.startsWith('slow') && (this.name.endsWith('.svg') || range[0] !== 0);
      return waits
        ? Object.assign(part, { arrayBuffer: () => word.then(() => new Response(part).arrayBuffer()) })
        : part;
    };
  });
  await app.drop({ 'slow.wav': wavOf(randomBytes(2_000_000)) });
  await expect(page.getByRole('progressbar', { name: 'Adding "slow.wav"' })).toHaveAttribute(
    'value',
    /^0\.39/,
  );
  await app.button('Cancel').click();
  await app.pick(tonePatch(330), 'slow.svg');
  await expect(page.getByRole('progressbar', { name: 'Opening "slow.svg"' })).toBeVisible();
  await app.open(tonePatch(440), 'quick.svg');
  await page.evaluate(() => dispatchEvent(new Event('go')));
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await expect(page.locator('[data-node-id]')).toHaveCount(2);
  await expect(page).toHaveTitle('quick.svg – Inkpatch');
});

test('a missing video is asked for, then heard and seen', { tag: '@slow' }, async ({ app, page }) => {
  await app.visit();
  await app.open(mediaPatch('holiday.webm'));
  await app.button('Play').click();
  await expect(page.getByText('"holiday.webm" is linked, not embedded')).toBeVisible();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button('Find it…').click()]);
  await chooser.setFiles('test/fixtures/audio/video.webm');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await expect(page.locator('image[href^="data:image/jpeg"]')).toBeVisible();
  await app.button('Stop').click();
  await expect.poll(() => app.objectUrls()).toEqual([]);
});

test('a short sound dropped on a media node is linked, and another of its name takes over at once', {
  tag: '@slow',
}, async ({ app, page }) => {
  await app.visit();
  await app.open(mediaPatch(''));
  await app.button('Play').click();
  const spot = await centreOf(app.node('media'));
  for (const [hertz, seconds] of [
    [300, 2],
    [500, 50],
  ]) {
    await app.drop({ 'take.wav': wavOf(sine(hertz, seconds)) }, spot);
    await expect.poll(() => app.speakers.pitch()).toBeCloseTo(hertz, 0);
  }
  await expect(page.locator('[data-node-id]')).toHaveCount(2);
  expect(await app.save()).toContain('data-param-file="take (2).wav"');

  await app.node('media').getByLabel('Pause').press('Enter');
  await app.node('media').getByLabel('Rewind').press('Enter');
  for (let step = 0; step < 3; step++) await app.node('media').getByLabel('Position').press('+');
  await expect(page.getByText('0:03 / 0:50')).toBeVisible();
});

test('a file of 1 GB is streamed, with pause and seek', { tag: '@slow' }, async ({ app, page }, testInfo) => {
  // A tone at the start and silence after it, which takes no room on disk.
  const path = testInfo.outputPath('long.wav');
  writeFileSync(path, wavHeader(FORMAT, 2 ** 29));
  appendFileSync(path, sine(250, 60));
  truncateSync(path, 2 ** 30 + 44);
  const press = async (name: string, across?: number) => {
    const { x, y } = await centreOf(app.node('media').getByLabel(name), across);
    await page.mouse.click(x, y);
  };

  await app.visit();
  await app.open(mediaPatch('long.wav'));
  await app.drop([path]);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(250, 0);
  await press('Position', 0.5);
  await expect(page.getByText(/^9\d:\d\d \/ 186:24$/)).toBeVisible();
  await expect.poll(() => app.speakers.level()).toBe(0);
  await press('Rewind');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(250, 0);
  await press('Pause');
  await expect.poll(() => app.speakers.level()).toBe(0);
  expect((await app.save()).length).toBeLessThan(20_000);
  rmSync(path);
});

test('Export gives the chosen length and format, and can be cancelled', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  const startExport = async (length: string) => {
    await app.choose('Export WAV…');
    await page.getByLabel('Length').fill(length);
    await page.getByLabel('Format').selectOption('32-bit float');
    await app.button('Export').click();
  };
  await app.visit();
  await app.open(await samplePatch(fixture('audio/tone.flac'), 'tone.flac'), 'song.svg');
  await startExport('10 min');
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', /^0\./);
  await app.button('Cancel').click();
  await expect(page.getByRole('progressbar')).toBeHidden();

  const { name, bytes } = await app.download(() => startExport('1,5 s'));
  const { sampleRate, channels } = soundIn(bytes);
  expect([name, sampleRate, channels[1].length, bytes.readUInt16LE(34)]).toEqual([
    'song.wav',
    48_000,
    72_000,
    32,
  ]);
  expect(toneLevel(channels[1], sampleRate, 440)).toBeCloseTo(0.5, 2);
});

test('Export writes FLAC and MP3, with their length and title', { tag: '@slow' }, async ({ app, page }) => {
  await app.visit();
  await app.open(tonePatch(440, '<title>Low tide</title>'), 'song.svg');
  for (const kind of ['FLAC', 'MP3']) {
    await app.choose('Export WAV…');
    await page.getByLabel('File type').selectOption(kind);
    await page.getByLabel('Length').fill('0.5');
    const { name, bytes } = await app.download(() => app.button('Export').click());
    const { channels } = await decodeSound(new Uint8Array(bytes).buffer, name);
    expect([name, channels[0].length, bytes.includes('Low tide')]).toEqual([
      `song.${kind.toLowerCase()}`,
      24_000,
      true,
    ]);
    expect(toneLevel(channels[0], 48_000, 440)).toBeCloseTo(0.5, 2);
  }
});

test('Export says when the file is silent or clipped, and else nothing', { tag: '@slow' }, async ({
  app,
  page,
}) => {
  const advice = page.getByText(/"song.wav" (is silent|reaches full scale)/);
  await app.visit();
  for (const [patch, expected] of [
    [patchOf(node('out', 'output')), [/is silent/]],
    [tonePatch(440, cable('osc', 'out', 'in', 2)), [/is clipped/]],
    [tonePatch(440), []],
  ]) {
    await app.open(patch, 'song.svg');
    await app.choose('Export WAV…');
    await page.getByLabel('Length').fill('0.2');
    await app.download(() => app.button('Export').click());
    await expect(advice).toHaveText(expected);
  }
});

test('a second take is recorded while the sound goes on', { tag: '@slow' }, async ({ app }) => {
  await app.visit();
  await app.open(tonePatch(440), 'song.svg');
  for (let take = 0; take < 2; take++) {
    await app.button('Record').click();
    await expect(app.button('Record')).toHaveText(/0:0[1-9]/);
    const { bytes } = await app.download(() => app.button('Record').click());
    const { channels, sampleRate } = soundIn(bytes);
    expect(toneLevel(channels[0].slice(-sampleRate / 2), sampleRate, 440)).toBeCloseTo(0.5, 1);
  }
});

test('Record keeps every sample that was played, and what it has written survives the tab', {
  tag: '@slow',
}, async ({ app, page, visitAgain }) => {
  await app.visit();
  await app.open(tonePatch(440), 'song.svg');
  await app.button('Record').click();
  await expect(app.button('Record')).toHaveText(/0:0[2-9]/);
  const { name, bytes } = await app.download(() => app.button('Stop').click());
  const { sampleRate, channels } = soundIn(bytes);
  expect([name, bytes.readUInt16LE(34), bytes.readUInt32LE(40)]).toEqual([
    'song-recording.wav',
    24,
    bytes.length - 44,
  ]);
  // A sine obeys this rule from each sample to the next, so a lost or repeated piece would break it.
  const steady = channels[0].subarray(channels[0].findIndex((sample) => sample > 0.499));
  const turn = 2 * Math.cos((2 * Math.PI * 440) / sampleRate);
  const errors = steady
    .subarray(2)
    .map((sample, at) => Math.abs(sample - turn * steady[at + 1] + steady[at]));
  expect(errors.length).toBeGreaterThan(sampleRate * 1.5);
  expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(1e-3);

  await app.button('Record').click();
  await expect(app.button('Record')).toHaveText(/0:0[1-9]/);
  await page.close();
  const next = await visitAgain();
  const rescued = await next.download(() => next.choose('Download the last recording'));
  expect(rescued.bytes.equals(bytes)).toBe(false);
  expect(soundIn(rescued.bytes).channels[0].length).toBeGreaterThan(sampleRate);
});
