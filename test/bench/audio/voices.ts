// The work that all contestants do: 128 saws, each through a low-pass that its own sine sweeps.
import { sketch } from '../../../audio/testing/sketch.ts';

export const RATE = 48_000;
export const [CUTOFF, SWEEP, GAIN] = [1200, 800, 0.01];
/** That of `svf` at its default resonance. */
export const Q = 0.88;
export const Q_DECIBELS = 20 * Math.log10(Q);

export const VOICES = Array.from({ length: 128 }, (_, n) => ({ pitch: 55 + 7 * n, sweep: 0.5 + 0.01 * n }));

function chains(nodesOf, cutoffPort) {
  const nodes = VOICES.flatMap((voice, n) =>
    Object.entries(nodesOf(voice)).map(([id, node]) => [id + n, node]),
  );
  const cables = VOICES.flatMap((_, n) => [
    `saw${n} > filter${n}`,
    `sweep${n} > filter${n}.${cutoffPort} * ${SWEEP}`,
    `filter${n} > level${n}`,
    `level${n} > out`,
  ]);
  return sketch({ nodes: Object.fromEntries(nodes), cables });
}

export const modularChains = () =>
  chains(
    ({ pitch, sweep }) => ({
      saw: ['vco', { frequency: pitch }],
      sweep: ['lfo', { frequency: sweep }],
      filter: ['svf', { cutoff: CUTOFF }],
      level: ['vca', { gain: GAIN }],
    }),
    'cutoff',
  );

export const webAudioChains = () =>
  chains(
    ({ pitch, sweep }) => ({
      saw: ['oscillator', { type: 'sawtooth', frequency: pitch }],
      sweep: ['oscillator', { frequency: sweep }],
      filter: ['biquad-filter', { frequency: CUTOFF, q: Q_DECIBELS }],
      level: ['gain', { gain: GAIN }],
    }),
    'frequency',
  );

/** By theory: the power of each harmonic through a two-pole low-pass, over a cycle of the sweep. */
export function expectedLevel() {
  const STEPS = 32;
  let power = 0;
  for (const { pitch } of VOICES) {
    for (let harmonic = 1; harmonic * pitch < RATE / 2; harmonic++) {
      for (let step = 0; step < STEPS; step++) {
        const x = (harmonic * pitch) / (CUTOFF + SWEEP * Math.sin((2 * Math.PI * step) / STEPS));
        power += ((2 * GAIN) / (Math.PI * harmonic)) ** 2 / 2 / ((1 - x * x) ** 2 + (x / Q) ** 2) / STEPS;
      }
    }
  }
  return Math.sqrt(power);
}
