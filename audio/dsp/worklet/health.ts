import { QUANTUM } from '../memory-map.ts';
import type { MachineReport } from './protocol.ts';

const PERIOD_SECONDS = 0.5;
/** The clocks of the sound card and the computer wander by less than this in a period. */
const DROPOUT_MS = 15;
/** A longer silence is a suspended context, or a computer that slept. */
const PAUSE_MS = 1000;

/** Measures load and drop-outs. A worklet's only clock counts whole milliseconds, which evens out over a period. */
export class Health {
  readonly #quantumMs: number;
  readonly #period: number;
  readonly #report: (report: MachineReport) => void;
  #started = 0;
  #quanta = 0;
  #busyMs = 0;
  #dropouts = 0;
  /** How far the computer's clock is ahead of the sound's. Its least value grows just when sound is lost. */
  #leastLag = Number.POSITIVE_INFINITY;
  #earlierLag = Number.POSITIVE_INFINITY;

  constructor(sampleRate: number, report: (report: MachineReport) => void) {
    this.#quantumMs = (1000 * QUANTUM) / sampleRate;
    this.#period = Math.round((PERIOD_SECONDS * sampleRate) / QUANTUM);
    this.#report = report;
  }

  begin(): void {
    const now = Date.now();
    if (now - this.#started > PAUSE_MS) {
      this.#leastLag = Number.POSITIVE_INFINITY;
      this.#earlierLag = Number.POSITIVE_INFINITY;
    }
    this.#started = now;
    this.#leastLag = Math.min(this.#leastLag, now - this.#quanta * this.#quantumMs);
  }

  end(): void {
    if (this.#started === 0) return;
    this.#busyMs += Date.now() - this.#started;
    if (++this.#quanta % this.#period !== 0) return;
    if (this.#leastLag - this.#earlierLag > DROPOUT_MS) this.#dropouts++;
    this.#report({
      type: 'health',
      load: this.#busyMs / (this.#period * this.#quantumMs),
      dropouts: this.#dropouts,
    });
    this.#earlierLag = this.#leastLag;
    this.#leastLag = Number.POSITIVE_INFINITY;
    this.#busyMs = 0;
  }
}
