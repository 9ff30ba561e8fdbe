import type { Status } from '../node-type.ts';
import { fourier } from '../nodes/parts/fourier.ts';

export const decibels = (ratio: number): number => 20 * Math.log10(ratio);
export const cents = (hertz: number, reference: number): number => 1200 * Math.log2(hertz / reference);

/** One channel of sound, and ways to measure it. Times are in seconds. */
export class Take {
  readonly samples: Float32Array;
  readonly sampleRate: number;

  constructor(samples: Float32Array, sampleRate: number) {
    this.samples = samples;
    this.sampleRate = sampleRate;
  }

  slice(from: number, to = Number.POSITIVE_INFINITY): Take {
    return new Take(this.samples.subarray(this.#frame(from), this.#frame(to)), this.sampleRate);
  }

  at(time: number): number {
    return this.samples[this.#frame(time)] ?? Number.NaN;
  }

  get peak(): number {
    return this.samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  }

  get mean(): number {
    return this.samples.reduce((sum, sample) => sum + sample, 0) / this.samples.length;
  }

  get rms(): number {
    return Math.sqrt(this.samples.reduce((sum, sample) => sum + sample * sample, 0) / this.samples.length);
  }

  /** The most that a sample differs from the one before. A click is a large one. */
  get largestStep(): number {
    return this.samples.reduce(
      (most, sample, i) => Math.max(most, Math.abs(sample - (this.samples[i - 1] ?? sample))),
      0,
    );
  }

  /** The most that a sample differs from another take's. */
  distanceTo({ samples }: Take): number {
    return this.samples.reduce((most, sample, i) => Math.max(most, Math.abs(sample - (samples[i] ?? 0))), 0);
  }

  /** The frames at which it gets to `level` from below. The first counts if it starts there. */
  rises(level = 0.5): number[] {
    const frames: number[] = [];
    this.samples.forEach((sample, i) => {
      if (sample >= level && !((this.samples[i - 1] ?? Number.NaN) >= level)) frames.push(i);
    });
    return frames;
  }

  /** The amplitude of the sine at a frequency. Others must be four cycles a take away from it not to count. */
  amplitudeAt(hertz: number): number {
    return this.#amplitude(this.#windowed(), hertz);
  }

  /** Amplitudes from 0 Hz up, `binWidth` apart, of as long a start as is a power of two. */
  spectrum(): { amplitudes: Float64Array; binWidth: number } {
    const size = 2 ** Math.floor(Math.log2(this.samples.length));
    const windowed = new Take(this.samples.subarray(0, size), this.sampleRate).#windowed();
    const { real, imaginary } = fourier({ real: windowed, imaginary: new Float64Array(size) }, -1);
    const amplitudes = real.subarray(0, size / 2).map((x, bin) => Math.hypot(x, imaginary[bin] ?? 0));
    return { amplitudes, binWidth: this.sampleRate / size };
  }

  /** The frequency of the strongest sine between two frequencies. */
  pitch(lowest = 20, highest = this.sampleRate / 2): number {
    const { amplitudes, binWidth } = this.spectrum();
    let best = Math.ceil(lowest / binWidth);
    for (let bin = best; bin * binWidth < highest; bin++)
      if ((amplitudes[bin] ?? 0) > (amplitudes[best] ?? 0)) best = bin;
    const windowed = this.#windowed();
    let [low, high] = [(best - 1) * binWidth, (best + 1) * binWidth];
    while (high - low > 1e-7 * high) {
      const [middle, nudge] = [(low + high) / 2, (high - low) / 100];
      if (this.#amplitude(windowed, middle - nudge) < this.#amplitude(windowed, middle + nudge))
        low = middle - nudge;
      else high = middle + nudge;
    }
    return (low + high) / 2;
  }

  #frame(time: number): number {
    return Math.round(time * this.sampleRate);
  }

  /** By Nuttall's window, whose side lobes are 93 dB down and falling. It is scaled for a sine to measure 1. */
  #windowed(): Float64Array {
    const { length } = this.samples;
    return Float64Array.from(this.samples, (sample, i) => {
      const angle = (2 * Math.PI * i) / length;
      const weight =
        0.355768 -
        0.487396 * Math.cos(angle) +
        0.144232 * Math.cos(2 * angle) -
        0.012604 * Math.cos(3 * angle);
      return (2 * sample * weight) / (0.355768 * length);
    });
  }

  /** By Goertzel's recurrence. */
  #amplitude(windowed: Float64Array, hertz: number): number {
    const angle = (2 * Math.PI * hertz) / this.sampleRate;
    const factor = 2 * Math.cos(angle);
    let [last, before] = [0, 0];
    for (const sample of windowed) {
      const next = sample + factor * last - before;
      before = last;
      last = next;
    }
    return Math.hypot(last - before * Math.cos(angle), before * Math.sin(angle));
  }
}

/** A render. As a take, it is its left channel. */
export class Recording extends Take {
  readonly right: Take;
  readonly statuses: ReadonlyMap<string, Status>;

  constructor(buffer: AudioBuffer, statuses: ReadonlyMap<string, Status>) {
    super(buffer.getChannelData(0).slice(), buffer.sampleRate);
    this.right = new Take(buffer.getChannelData(1).slice(), buffer.sampleRate);
    this.statuses = statuses;
  }
}
