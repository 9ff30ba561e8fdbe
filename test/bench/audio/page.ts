import { Take } from '../../../audio/testing/take.ts';
import { loadPatch, renderPatch } from '../../../src/player/index.ts';
import { CUTOFF, GAIN, Q_DECIBELS, RATE, SWEEP, VOICES } from './voices.ts';

/** From nothing to the finished sound, and the level of its second half. */
async function timed(render: () => Promise<AudioBuffer>) {
  const start = performance.now();
  const buffer = await render();
  const milliseconds = performance.now() - start;
  return { milliseconds, level: new Take(buffer.getChannelData(0), RATE).slice(buffer.duration / 2).rms };
}

function handWired(seconds: number) {
  const context = new OfflineAudioContext(2, seconds * RATE, RATE);
  for (const { pitch, sweep } of VOICES) {
    const saw = new OscillatorNode(context, { type: 'sawtooth', frequency: pitch });
    const lfo = new OscillatorNode(context, { frequency: sweep });
    const filter = new BiquadFilterNode(context, { frequency: CUTOFF, Q: Q_DECIBELS });
    lfo.connect(new GainNode(context, { gain: SWEEP })).connect(filter.frequency);
    saw
      .connect(filter)
      .connect(new GainNode(context, { gain: GAIN }))
      .connect(context.destination);
    saw.start();
    lfo.start();
  }
  return context.startRendering();
}

let playing: Promise<{ player: Awaited<ReturnType<typeof loadPatch>>; context: AudioContext }> | undefined;

async function startPlaying(text: string) {
  const context = new AudioContext({ sampleRate: RATE });
  const player = await loadPatch(text, { context });
  await player.play();
  return { player, context };
}

Object.assign(window, {
  async playUntil(text: string, seconds: number) {
    playing ??= startPlaying(text);
    const { context } = await playing;
    while (context.currentTime < seconds) await new Promise((resolve) => setTimeout(resolve, 200));
  },
  async stopPlaying() {
    const { player, context } = await playing;
    player.dispose();
    await context.close();
  },
  timePatch: (text: string, seconds: number) => timed(() => renderPatch(text, { seconds, sampleRate: RATE })),
  timeHandWired: (seconds: number) => timed(() => handWired(seconds)),
});
