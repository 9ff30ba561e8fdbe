import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { toneLevel } from '../../audio/files/tone-level.ts';
import { type App, expect, test } from '../../support/app.ts';
import { cable, fixture, node, patchOf, samplePatch, tonePatch } from '../../support/patches.ts';
import { releasedExamples } from '../../support/release.ts';
import { folderAt } from '../../support/site.ts';
import { POLICY, visitPage } from './host-page.ts';

/** The file as the app saves it, with its picture. */
async function drawn(app: App, text: string) {
  await app.visit();
  await app.open(text);
  return app.save();
}

/** 200 Hz, and 400 more with its knob right up. */
const tunable = tonePatch(
  200,
  node('tune', 'knob', { value: 0 }).replace('/>', ' data-label="Tune"/>'),
  cable('tune', 'osc', 'frequency', 400),
);

test('<ink-patch> shows at once, fetches the engine on Play, and keeps to itself', async ({ app, page }) => {
  const files = { 'one.svg': await drawn(app, tunable), 'two.svg': await drawn(app, tonePatch(330)) };
  const site = await visitPage(
    page,
    '<ink-patch src="one.svg"></ink-patch><ink-patch src="two.svg"></ink-patch>',
    files,
  );
  const [one, two] = await page.locator('ink-patch').all();
  await expect(one.getByRole('img')).not.toHaveJSProperty('naturalWidth', 0);
  await one.getByRole('slider', { name: 'Tune' }).fill('0.25');
  const hasEngine = () => site.requests.some((path) => path.includes('load-patch'));
  expect(hasEngine()).toBe(false);

  await one.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(300, 0);
  expect(hasEngine()).toBe(true);
  await one.getByRole('slider').fill('1');
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(600, 0);

  await two.getByRole('button', { name: 'Play' }).click();
  await expect.poll(() => app.speakers.level()).toBeCloseTo(0.5, 1);
  await one.getByRole('button', { name: 'Stop' }).click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(330, 0);
  await two.evaluate((element) => element.remove());
  await expect.poll(() => app.speakers.level()).toBe(0);
});

test("<ink-patch>'s controls and events follow its player", { tag: '@slow' }, async ({ app, page }) => {
  await visitPage(page, '<ink-patch src="one.svg"></ink-patch>', { 'one.svg': await drawn(app, tunable) });
  const element = page.locator('ink-patch');
  await element.evaluate((it) => {
    for (const type of ['play', 'stop'])
      it.addEventListener(type, () => it.classList.toggle('on', type === 'play'));
  });
  await app.button('Play').click();
  await expect(element).toHaveClass('on');
  for (const [call, button] of [
    ['stop', 'Play'],
    ['play', 'Stop'],
    ['dispose', 'Play'],
  ]) {
    await element.evaluate((it) => it.player.set('tune', 'value', 0.5));
    await element.evaluate((it, name) => it.player[name](), call);
    await expect(app.button(button)).toBeVisible();
    await expect(element).toHaveClass(button === 'Stop' ? 'on' : '');
  }
  await expect(element.getByRole('slider')).toHaveValue('0.5');
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(400, 0);
});

test('play() and the button both wake a context that was suspended', async ({ app, page }) => {
  await visitPage(page, '<ink-patch src="one.svg"></ink-patch>', { 'one.svg': tunable });
  const element = page.locator('ink-patch');
  const state = () => element.evaluate((it) => it.player.context.state);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(200, 0);
  for (const wake of [() => element.evaluate((it) => it.player.play()), () => app.button('Play').click()]) {
    await element.evaluate((it) => it.player.context.suspend());
    await expect(app.button('Play')).toBeVisible();
    await wake();
    await expect.poll(state).toBe('running');
    await expect(app.button('Stop')).toBeVisible();
  }
});

test('after autoplay was refused, play() from a click starts the sound', async ({ app, page }) => {
  const script = `import { loadPatch } from './lib/player.js';
    const player = await loadPatch(await (await fetch('one.svg')).text());
    player.play();
    console.log(player.context.state);
    document.querySelector('button').onclick = () => player.play();`;
  // Any call into the page would count as a click, so the page reports by itself.
  const report = page.waitForEvent('console', (message) => message.type() === 'log');
  const body = '<button>Start</button><script type="module" src="main.js"></script>';
  await visitPage(page, body, { 'one.svg': tunable, 'main.js': script });
  expect((await report).text()).toBe('suspended');
  await app.button('Start').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(200, 0);
});

test('the player fetches 75 KB gzipped at most for the first tone, and 120 KB for any example', {
  tag: '@slow',
}, async ({ page }) => {
  const library = folderAt('lib/', 'dist/lib');
  const site = await visitPage(page, '');
  for (const [name, text] of releasedExamples()) {
    site.requests.length = 0;
    await page.reload();
    await page.evaluate(async (patch) => {
      const { loadPatch } = await import('./lib/player.js');
      const player = await loadPatch(patch);
      await player.play();
      player.dispose();
    }, text);
    const files = site.requests.flatMap((path) => library[path] ?? []);
    const size = files.reduce((sum, code) => sum + gzipSync(code).length, 0);
    test.info().annotations.push({ type: name, description: `${size} bytes` });
    expect(size, name).toBeGreaterThan(30_000);
    expect.soft(size, name).toBeLessThanOrEqual(name === 'first-tone.svg' ? 75_000 : 120_000);
  }
});

test('an inline patch plays with its sample, and shows with scripts off', { tag: '@slow' }, async ({
  app,
  page,
  browser,
}) => {
  const body = `<ink-patch>${await drawn(app, await samplePatch(fixture('audio/tone.ogg'), 'tone.ogg'))}</ink-patch>`;
  const site = await visitPage(page, body, {}, `${POLICY}; style-src 'unsafe-inline'`);
  await app.button('Play').click();
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);

  const plain = await browser.newPage({ javaScriptEnabled: false });
  await plain.goto(site.url);
  await expect(plain.getByText('Sampler', { exact: true })).toBeVisible();
  await plain.close();
});

test('<ink-patch> says why it cannot play', async ({ page }) => {
  await visitPage(page, '<ink-patch src="gone.svg"></ink-patch><ink-patch src="new.svg"></ink-patch>', {
    'new.svg': '<svg xmlns="http://www.w3.org/2000/svg" data-inkpatch="2"/>',
  });
  await expect(page.getByRole('alert')).toHaveText([/gone.svg cannot be loaded.*404/, /format 2/]);
});

test("loadPatch plays in a host's context: notes, parameters, its input and its output", {
  tag: '@slow',
}, async ({ app, page }) => {
  const synth = patchOf(
    node('keys', 'keyboard'),
    node('vco', 'vco', { wave: 'sine' }),
    node('amp', 'vca', { gain: 0 }),
    node('out', 'output'),
    cable('keys', 'vco'),
    cable('keys', 'amp', 'gain').replace('/>', ' data-from-port="gate"/>'),
    cable('vco', 'amp'),
    cable('amp', 'out'),
  );
  await visitPage(page, '');
  const host = await page.evaluateHandle(async (text) => {
    const { loadPatch } = await import('./lib/player.js');
    const context = new AudioContext();
    const half = new GainNode(context, { gain: 0.5 });
    half.connect(context.destination);
    const hum = new OscillatorNode(context, { frequency: 150 });
    hum.start();
    const player = await loadPatch(text, { destination: half });
    await player.play();
    player.noteOn(81);
    return { context, hum, player, unfeed: () => {} };
  }, synth);
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(880, 0);
  await expect.poll(() => app.speakers.level()).toBeCloseTo(0.5 / Math.SQRT2, 2);
  await host.evaluate(({ player }) => player.set('vco', 'frequency', 'A3'));
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(440, 0);
  await expect(host.evaluate(({ player }) => player.set('vco', 'colour', 1))).rejects.toThrow(
    '"vco" has no parameter "colour"',
  );

  await host.evaluate(async (it) => {
    it.player.noteOff(81);
    it.unfeed = it.player.feed(it.hum, 'out');
  });
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(150, 0);
  await host.evaluate(({ player }) => player.stop());
  await expect.poll(() => app.speakers.level()).toBe(0);
  await host.evaluate(({ player }) => player.play());
  await expect.poll(() => app.speakers.pitch()).toBeCloseTo(150, 0);
  await host.evaluate(({ unfeed }) => unfeed());
  await expect.poll(() => app.speakers.level()).toBe(0);

  await host.evaluate(({ player, hum, context }) => {
    player.dispose();
    hum.connect(context.destination);
  });
  await expect.poll(() => app.speakers.level()).toBeCloseTo(Math.SQRT1_2, 2);
});

test('renderPatch plays a sample of every format at its pitch', { tag: '@slow' }, async ({ page }) => {
  await visitPage(page, '');
  for (const name of readdirSync('test/fixtures/audio')) {
    const samples = await page.evaluate(
      async (text) => {
        const { renderPatch } = await import('./lib/player.js');
        return (await renderPatch(text, { seconds: 0.4, sampleRate: 16_000 })).getChannelData(0);
      },
      await samplePatch(fixture(`audio/${name}`), name, 0.5),
    );
    // All six channels hold the tone, and three of them reach the left.
    const level = name === 'six-channels.wav' ? 0.5 * (1 + Math.SQRT2) : 0.5;
    expect(2 * toneLevel(samples, 16_000, 440), name).toBeCloseTo(level, 1);
  }
});
