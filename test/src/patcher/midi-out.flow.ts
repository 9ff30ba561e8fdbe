import { cable, node } from '../../support/patches.ts';
import { expect, test } from './desk.ts';

const LATENCY_MS = 300;

/** Runs in the page: one output, whose log outlasts a reload, on a sound card that is slow. */
function fakeOutput(latency) {
  const send = (data, time) =>
    (sessionStorage.sent = `${sessionStorage.sent ?? ''}${JSON.stringify({ data, time, now: performance.now() })}\n`);
  const outputs = new Map([['1', { name: 'Synth', state: 'connected', send }]]);
  navigator.requestMIDIAccess = async () => Object.assign(new EventTarget(), { inputs: new Map(), outputs });
  Object.defineProperty(AudioContext.prototype, 'outputLatency', { value: latency / 1000 });
}

test('MIDI goes out in order and with the sound, and a reload leaves nothing playing', {
  tag: '@slow',
}, async ({ desk, app, page }) => {
  await page.addInitScript(fakeOutput, LATENCY_MS);
  await desk.start(
    node('key', 'button', { latch: 'true', on: 'true' }),
    node('clock', 'clock', { tempo: 300 }),
    node('midi', 'midi-out'),
    cable('key', 'midi', 'gate'),
    cable('clock', 'midi', 'ticks').replace('data-to=', 'data-from-port="ticks" data-to='),
  );
  await app.button('Play').click();
  const log = async () =>
    (await page.evaluate(() => sessionStorage.sent ?? ''))
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  await expect.poll(async () => (await log()).length).toBeGreaterThan(100);
  await page.reload();

  const sent = await log();
  const times = sent.map(({ time }) => time);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(Math.max(...sent.map(({ time, now }) => time - now))).toBeGreaterThan(LATENCY_MS / 2);
  expect(
    sent
      .slice(-2)
      .map(({ data }) => data)
      .sort(),
  ).toEqual([[0x80, 69, 0], [0xfc]]);
});
