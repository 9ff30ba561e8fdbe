import { expect, test } from 'vitest';
import type { Figure } from '../../../../drawing/figure.ts';
import { formula, playLive, sine } from '../rig.ts';

const PATIENCE = { timeout: 20_000 };

const textsOf = (shapes: Figure[]) =>
  shapes.flatMap(({ children }) => children.filter((child) => typeof child === 'string'));

/** A scope's trace, with the top of the range at 1. */
const traceOf = ([line]: Figure[]) =>
  String(line?.attributes.points ?? '')
    .split(' ')
    .map((point) => (1 - Number(point.split(',')[1]) / 48) / 0.92);

test('scope holds a wave still from its rise, as many cycles as fit its time', async () => {
  const { watch } = await playLive({ tone: sine(130), scope: ['scope', { time: 2 / 130, range: 0.5 }] }, [
    'tone > scope',
  ]);
  const screen = watch('scope');
  const error = () =>
    Math.max(
      ...traceOf(screen()).map((height, at, { length }) =>
        Math.abs(height - Math.sin((4 * Math.PI * at) / length)),
      ),
    );
  await expect.poll(error, PATIENCE).toBeLessThan(0.1);
  for (let frame = 0; frame < 10; frame++) {
    await new Promise(requestAnimationFrame);
    expect(error()).toBeLessThan(0.1);
  }
});

test('scope scrolls a slow signal, and shows fast sound on it as an outline', async () => {
  const { watch } = await playLive(
    { mixed: formula('0.5 + 0.25 * sin(tau * 5000 * t)'), scope: ['scope', { time: 10 }] },
    ['mixed > scope'],
  );
  const screen = watch('scope');
  await expect
    .poll(() => traceOf(screen()).slice(-2).sort(), PATIENCE)
    .toEqual([expect.closeTo(0.25, 1), expect.closeTo(0.75, 1)]);
});

test('spectrum names the strongest frequency and its note', async () => {
  const { watch } = await playLive({ weak: sine(3000, 0.1), strong: sine(262), node: 'spectrum' }, [
    'weak > node',
    'strong > node',
  ]);
  const screen = watch('node');
  await expect.poll(() => textsOf(screen()), PATIENCE).toEqual(['262 Hz, C4']);
});

test('meter reads the peak and the RMS level of a sine', async () => {
  const { watch } = await playLive({ tone: sine(1000), node: 'meter' }, ['tone > node']);
  const screen = watch('node');
  await expect.poll(() => textsOf(screen()).slice(0, 2), PATIENCE).toEqual(['-6.0 dB', '-9.0 dB']);
});

test("a sequencer's playhead visits each step", async () => {
  const { watch } = await playLive({ clock: 'clock', line: ['sequencer', { patterns: 'C4 D4 E4' }] }, [
    'clock > line',
  ]);
  const screen = watch('line');
  const places = new Set<unknown>();
  const look = () => {
    for (const { attributes } of screen()) if (attributes.class === 'ink-mark') places.add(attributes.d);
    return places.size;
  };
  await expect.poll(look, PATIENCE).toBe(3);
});

test('spectrum names a note that rides on an offset', async () => {
  const { watch } = await playLive({ tone: sine(196, 0.1), offset: formula('0.6'), node: 'spectrum' }, [
    'tone > node',
    'offset > node',
  ]);
  const screen = watch('node');
  await expect.poll(() => textsOf(screen()), PATIENCE).toEqual(['196 Hz, G3']);
});

test('tuner names the note, and the cents by which it is off', async () => {
  const { watch } = await playLive({ tone: sine(110 * 2 ** (20 / 1200)), node: 'tuner' }, ['tone > node']);
  const screen = watch('node');
  await expect.poll(() => textsOf(screen()).slice(1), PATIENCE).toEqual(['A2', '+20 cents']);
});

test('spectrogram paints a tone darkest at its height', async () => {
  const { watch } = await playLive({ tone: sine(1000, 0.25), node: 'spectrogram' }, ['tone > node']);
  const screen = watch('node');
  // From 50 Hz to 16 kHz in 48 rows of 2 units, 1 kHz lies in the row whose top is 46 from the top.
  const darkest = () => String(screen()[5]?.attributes.d ?? '');
  const topOfNewest = () => Number([...darkest().matchAll(/M[\d.]+[ ,]([\d.]+)/g)].at(-1)?.[1]);
  await expect.poll(() => Math.abs(topOfNewest() - 46), PATIENCE).toBeLessThanOrEqual(2);
});
