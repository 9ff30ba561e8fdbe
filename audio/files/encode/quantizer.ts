import type { SoundBlock } from './encoder.ts';

/** Half a step of 24 bits. Less counts as silence, which gets no dither and so stays silent. */
const SILENCE = 2 ** -24;

/**
 * Gives what turns each block of one sound into interleaved integers, clipped at full scale.
 *
 * Plain rounding to 16 bits distorts quiet sound. Triangular dither, the sum of two uniform random numbers
 * of one step each, turns the error into a steady hiss. Its generator has a fixed seed, so files repeat exactly.
 */
export function createQuantizer(
  bits: 16 | 24,
  dither = true,
): (block: SoundBlock) => Int32Array<ArrayBuffer> {
  const scale = 2 ** (bits - 1);
  const depth = dither && bits === 16 ? 2 ** -16 : 0;
  let random = 0x2545f491;
  return (block) => {
    const frames = block[0]?.length ?? 0;
    const integers = new Int32Array(frames * block.length);
    let state = random;
    for (let frame = 0, at = 0; frame < frames; frame++) {
      for (let channel = 0; channel < block.length; channel++, at++) {
        // Marsaglia's xorshift, whose two halves are the two numbers.
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        const sample = block[channel]?.[frame] ?? 0;
        if (!(Math.abs(sample) >= SILENCE)) continue;
        const noise = ((state >>> 16) - (state & 0xffff)) * depth;
        integers[at] = Math.max(-scale, Math.min(scale - 1, Math.floor(sample * scale + noise + 0.5)));
      }
    }
    random = state;
    return integers;
  };
}
