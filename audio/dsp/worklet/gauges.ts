import { QUANTUM } from '../memory-map.ts';
import { strideOf, voiceStart } from '../runner/buffers.ts';

/** Quanta for which a gauge goes on measuring after it was last read. */
const PATIENCE = 400;

interface Gauge {
  readonly buffer: number;
  readonly voices: number;
  value: number;
  peak: number;
  /** The peaks of the stretch between the last two readings, so that a second reader misses none. */
  lastPeak: number;
  patience: number;
}

/** Measures each signal as a value and a peak, which is all that a moving shape needs, so that hundreds fit one message. */
export class Gauges {
  readonly #gauges: Gauge[] = [];
  readonly #byBuffer = new Map<number, Gauge>();

  /**
   * `signals` has a buffer and a voice count for each signal, and the result a value and a peak. A count of
   * 0 marks a missing signal.
   */
  read(signals: Int32Array, floats: Float32Array): Float32Array {
    const readings = new Float32Array(signals.length).fill(Number.NaN);
    for (let at = 0; at < signals.length; at += 2) {
      const voices = signals[at + 1] as number;
      if (voices === 0) continue;
      const gauge = this.#gaugeOf(signals[at] as number, voices, floats);
      readings[at] = gauge.value;
      readings[at + 1] = Math.max(gauge.peak, gauge.lastPeak);
      if (gauge.patience < PATIENCE) {
        gauge.lastPeak = gauge.peak;
        gauge.peak = 0;
      }
      gauge.patience = PATIENCE;
    }
    return readings;
  }

  record(floats: Float32Array): void {
    for (let i = this.#gauges.length - 1; i >= 0; i--) {
      const gauge = this.#gauges[i] as Gauge;
      if (gauge.patience-- > 0) measure(gauge, floats);
      else this.#drop(gauge);
    }
  }

  /** A new program may put other signals in the same buffers. */
  clear(): void {
    this.#gauges.length = 0;
    this.#byBuffer.clear();
  }

  #gaugeOf(buffer: number, voices: number, floats: Float32Array): Gauge {
    const known = this.#byBuffer.get(buffer);
    if (known?.voices === voices) return known;
    if (known) this.#drop(known);
    const gauge = { buffer, voices, value: 0, peak: 0, lastPeak: 0, patience: PATIENCE };
    this.#gauges.push(gauge);
    this.#byBuffer.set(buffer, gauge);
    measure(gauge, floats);
    return gauge;
  }

  #drop(gauge: Gauge): void {
    this.#gauges.splice(this.#gauges.indexOf(gauge), 1);
    this.#byBuffer.delete(gauge.buffer);
  }
}

function measure(gauge: Gauge, floats: Float32Array): void {
  const stride = strideOf(gauge.voices > 1);
  let { peak } = gauge;
  let strongest = 0;
  for (let voice = 0; voice < gauge.voices; voice++) {
    const start = voiceStart(gauge.buffer, voice);
    for (let frame = 0; frame < QUANTUM; frame++) {
      const size = Math.abs(floats[start + frame * stride] as number);
      if (size > peak) peak = size;
    }
    const last = floats[start + (QUANTUM - 1) * stride] as number;
    if (Math.abs(last) > Math.abs(strongest)) strongest = last;
  }
  gauge.peak = peak;
  gauge.value = strongest;
}
