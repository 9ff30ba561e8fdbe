import { QUANTUM } from '../ir.ts';
import type { Jack } from './protocol.ts';

/** Copies an input into memory, with zero for NaN and infinity. Returns whether there were none. */
export function takeIn(
  { addresses, stride }: Jack,
  channels: readonly Float32Array[],
  floats: Float32Array,
): boolean {
  let isClean = true;
  for (let channel = 0; channel < addresses.length; channel++) {
    const samples = channels[channel] ?? channels[0];
    let index = (addresses[channel] ?? 0) >>> 2;
    for (let frame = 0; frame < QUANTUM; frame++, index += stride) {
      const sample = samples ? (samples[frame] as number) : 0;
      const isNumber = sample - sample === 0;
      floats[index] = isNumber ? sample : 0;
      isClean &&= isNumber;
    }
  }
  return isClean;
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
