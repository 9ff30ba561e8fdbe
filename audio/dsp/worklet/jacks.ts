import { QUANTUM } from '../ir.ts';
import type { Jack } from './protocol.ts';

/** An input that nothing plays into has no channels. */
const SILENT = new Float32Array(QUANTUM);

/** Copies an input into memory, with zero for NaN and infinity. Returns whether there were none. */
export function takeIn(
  { addresses, stride }: Jack,
  channels: readonly Float32Array[],
  floats: Float32Array,
): boolean {
  let isClean = true;
  for (let channel = 0; channel < addresses.length; channel++) {
    const samples = channels[channel] ?? channels[0] ?? SILENT;
    const isSound = allFinite(samples);
    let index = (addresses[channel] ?? 0) >>> 2;
    isClean &&= isSound;
    if (isSound && stride === 1) floats.set(samples, index);
    else {
      for (let frame = 0; frame < QUANTUM; frame++, index += stride) {
        const sample = samples[frame] as number;
        floats[index] = Number.isFinite(sample) ? sample : 0;
      }
    }
  }
  return isClean;
}

/** A sum of floats cannot overflow a double, so it is finite just when they all are. */
function allFinite(samples: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < QUANTUM; i += 4) {
    sum +=
      (samples[i] as number) +
      (samples[i + 1] as number) +
      ((samples[i + 2] as number) + (samples[i + 3] as number));
  }
  return Number.isFinite(sum);
}

export function giveOut(
  { addresses, stride }: Jack,
  channels: readonly Float32Array[],
  floats: Float32Array,
): void {
  for (let channel = 0; channel < channels.length; channel++) {
    const samples = channels[channel] as Float32Array;
    let index = (addresses[channel] ?? addresses[0] ?? 0) >>> 2;
    for (let frame = 0; frame < QUANTUM; frame++, index += stride) samples[frame] = floats[index] as number;
  }
}

export function silence(channels: readonly Float32Array[] = []): void {
  for (const samples of channels) samples.fill(0);
}
