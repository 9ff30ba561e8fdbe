// A signal's buffer, in words. memory-map.ts has the layout.
import { FIRST_FRAME, GROUP_BYTES, LANES, LOUD, MOVING, QUANTUM, ROUGH, voiceOffset } from '../memory-map.ts';
import type { Memory } from './memory.ts';
import type { Jack } from './program-spec.ts';

/** All of a float's bits but its sign. */
export const MAGNITUDE = 0x7fffffff;

/** The words from one frame to the next. */
export const strideOf = (isPoly: boolean): number => (isPoly ? LANES : 1);

export const groupStart = (buffer: number, group: number): number =>
  buffer + FIRST_FRAME / 4 + group * (GROUP_BYTES / 4);
export const voiceStart = (buffer: number, voice: number): number => buffer + voiceOffset(voice) / 4;

/** Keeps a group's last frame as the one before the next quantum. */
export function turnOver(integers: Int32Array, start: number, stride: number): void {
  for (let word = start - stride; word < start; word++)
    integers[word] = integers[word + QUANTUM * stride] as number;
}

export function isZero(integers: Int32Array, start: number, count: number): boolean {
  for (let word = start; word < start + count; word++)
    if (((integers[word] as number) & MAGNITUDE) !== 0) return false;
  return true;
}

/** An input that nothing plays into has no channels. */
const SILENT = new Float32Array(QUANTUM);

/** Copies sound into a jack's buffers, with zero for NaN and infinity. Returns whether there was none. */
export function takeIn(
  { buffers, voices, voice }: Jack,
  channels: readonly Float32Array[],
  { floats, integers }: Memory,
): boolean {
  const stride = strideOf(voices > 1);
  const bit = voices > 1 ? 1 << (voice >> 2) : -1;
  let isClean = true;
  for (let channel = 0; channel < buffers.length; channel++) {
    const buffer = buffers[channel] as number;
    const samples = channels[channel] ?? channels[0] ?? SILENT;
    const start = voiceStart(buffer, voice);
    const before = floats[start + (QUANTUM - 1) * stride] as number;
    let moves = false;
    floats[start - stride] = before;
    for (let frame = 0; frame < QUANTUM; frame++) {
      let sample = samples[frame] as number;
      if (sample - sample !== 0) {
        isClean = false;
        sample = 0;
      }
      moves ||= sample !== before;
      floats[start + frame * stride] = sample;
    }
    // The voices come in their order, so the first starts the flags afresh.
    const kept = voice === 0 ? 0 : -1;
    integers[buffer + MOVING] = ((integers[buffer + MOVING] as number) & kept) | (moves ? bit : 0);
    integers[buffer + ROUGH] = integers[buffer + MOVING] as number;
    integers[buffer + LOUD] =
      ((integers[buffer + LOUD] as number) & kept) | (moves || before !== 0 ? bit : 0);
  }
  return isClean;
}

/** Copies a jack's quantum into `channels`. Mono goes to all. */
export function giveOut(
  { buffers, voices, voice }: Jack,
  channels: readonly Float32Array[],
  floats: Float32Array,
): void {
  const stride = strideOf(voices > 1);
  for (let channel = 0; channel < channels.length; channel++) {
    const samples = channels[channel] as Float32Array;
    let word = voiceStart(buffers[channel] ?? buffers[0] ?? 0, voice);
    for (let frame = 0; frame < QUANTUM; frame++, word += stride) samples[frame] = floats[word] as number;
  }
}
