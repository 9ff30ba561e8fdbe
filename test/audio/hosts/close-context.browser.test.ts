import { expect, test, vi } from 'vitest';
import { createStandardizedContext, standardizedHost } from '../../../audio/hosts/standardized.ts';
import { capture } from '../../../audio/recording/capture.ts';
import { sketch } from '../../../audio/testing/sketch.ts';
import { createTransport } from '../../../audio/transport.ts';
import { loadPatch, renderPatch } from '../../../src/player/index.ts';
import { editablePatch, poll } from '../rig.ts';

const TWO_STAGES = {
  nodes: { tone: 'vco', level: 'gain' },
  cables: ['tone > level', 'level > out * 0.1'],
};

async function expectCollected(use) {
  const weak = new WeakRef(await use());
  await poll(async () => {
    await gc({ type: 'major', execution: 'async' });
    return weak.deref() === undefined;
  }).toBe(true);
}

async function play() {
  const { patch } = editablePatch(TWO_STAGES);
  const transport = createTransport({
    patch,
    host: standardizedHost,
    createContext: createStandardizedContext,
  });
  await transport.play();
  return transport;
}

test('Stop lets go of the context', () =>
  expectCollected(async () => {
    const { engine, stop } = await play();
    stop();
    return engine.context;
  }));

test('so does a Stop that ends a recording', () =>
  expectCollected(async () => {
    const { engine, stop } = await play();
    const recording = new AbortController();
    await capture(engine, standardizedHost, recording.signal, () => {
      stop();
      recording.abort();
    });
    return engine.context;
  }));

test('a disposed player lets go of its context', () =>
  expectCollected(async () => {
    const player = await loadPatch(sketch(TWO_STAGES));
    await player.play();
    const { context } = player;
    player.dispose();
    return context;
  }));

test('a render leaves no samples with its context, which Chromium never frees', async () => {
  const starting = vi.spyOn(OfflineAudioContext.prototype, 'startRendering');
  await expectCollected(() => renderPatch(sketch(TWO_STAGES), { seconds: 1 }));
  const left = await starting.mock.results[0].value;
  expect([0, 1].map((channel) => left.getChannelData(channel).length)).toEqual([0, 0]);
});
