import type { Page } from 'playwright/test';

/** Runs in the page before the app. Whatever is connected to a live destination also feeds an analyser. */
export function tapSpeakers() {
  if (typeof AudioNode === 'undefined') return;
  const taps = new Map<BaseAudioContext, AnalyserNode>();
  Object.defineProperty(window, Symbol.for('taps'), { value: taps });
  for (const method of ['connect', 'disconnect'] as const) {
    const original = AudioNode.prototype[method];
    AudioNode.prototype[method] = function (this: AudioNode, target: unknown, ...rest: unknown[]) {
      const { context } = this;
      if (target === context.destination && context instanceof AudioContext) {
        if (!taps.has(context)) taps.set(context, new AnalyserNode(context, { fftSize: 16384 }));
        Reflect.apply(original, this, [taps.get(context), ...rest]);
      }
      return Reflect.apply(original, this, target === undefined ? [] : [target, ...rest]);
    } as never;
  }
}

/** What the page is playing now. Sound takes a moment to start and stop, so read it with `expect.poll`. */
export class Speakers {
  constructor(readonly page: Page) {}

  /** The last third of a second, in mono, summed over the running contexts. */
  listen() {
    return this.page.evaluate(() => {
      const taps: Map<BaseAudioContext, AnalyserNode> = Reflect.get(window, Symbol.for('taps'));
      const samples = new Array<number>(16384).fill(0);
      let sampleRate = 48000;
      for (const [context, analyser] of taps) {
        if (context.state !== 'running') continue;
        const heard = new Float32Array(samples.length);
        analyser.getFloatTimeDomainData(heard);
        for (const [at, value] of heard.entries()) samples[at] += value;
        sampleRate = context.sampleRate;
      }
      return { samples, sampleRate };
    });
  }

  /** Holds the sound up, as a busy computer would. */
  stall(milliseconds: number) {
    return this.page.evaluate(async (pause) => {
      for (const context of Reflect.get(window, Symbol.for('taps')).keys()) {
        await context.suspend();
        setTimeout(() => context.resume(), pause);
      }
    }, milliseconds);
  }

  /** The RMS level. */
  async level() {
    const { samples } = await this.listen();
    return Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
  }

  /** In Hz, from the time between rises through the waveform's upper half. It is 0 in silence. */
  async pitch() {
    const { samples, sampleRate } = await this.listen();
    const threshold = Math.max(...samples) / 2;
    const rises: number[] = [];
    let armed = false;
    samples.forEach((value, at) => {
      if (value < -threshold) armed = true;
      if (!armed || value <= threshold) return;
      armed = false;
      rises.push(at - (value - threshold) / (value - samples[at - 1]));
    });
    if (threshold < 1e-4 || rises.length < 2) return 0;
    return ((rises.length - 1) * sampleRate) / (rises[rises.length - 1] - rises[0]);
  }
}
