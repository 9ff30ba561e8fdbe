import { clamp } from '../../../../graph/values/taper.ts';
import { viewOf } from '../../../files/pcm.ts';
import type { FontRegion } from '../../../files/soundfont/regions.ts';
import { type FontSample, GENERATORS as G } from '../../../files/soundfont/soundfont.ts';

/** The frames on either side that cubic interpolation reads. */
const MARGIN = 3;
const COARSE = 32_768;
/** 256 MB as floats. */
const MOST_FRAMES = 2 ** 26;

export const [NO_LOOP, LOOP, LOOP_UNTIL_RELEASE] = [0, 1, 3];

/** A region's sound in the pool. The other places count from `start`. */
export interface PooledSound {
  readonly start: number;
  readonly length: number;
  readonly loopEnd: number;
  readonly loopLength: number;
  readonly loopMode: number;
}

/** Lays the sounds that a preset plays end to end, each of them once. */
export class SamplePool {
  readonly #sounds = new Map<FontSample, Map<string, PooledSound>>();
  readonly #fillers: ((pool: Float32Array) => void)[] = [];
  #length = 4;

  add({ sample, values }: FontRegion): PooledSound {
    const moved = (place: number, fine: number, coarse: number): number =>
      place + (values[fine] ?? 0) + COARSE * (values[coarse] ?? 0);
    const frames = sample.bytes.length >> 1;
    const first = clamp(moved(0, G.startOffset, G.startCoarseOffset), 0, frames);
    const end = clamp(moved(frames, G.endOffset, G.endCoarseOffset), first, frames);
    const loopStart = clamp(
      moved(sample.loopStart, G.loopStartOffset, G.loopStartCoarseOffset),
      first,
      frames,
    );
    const loopEnd = clamp(moved(sample.loopEnd, G.loopEndOffset, G.loopEndCoarseOffset), first, frames);
    const stated = (values[G.loopMode] ?? 0) & 3;
    const loopMode = loopEnd - loopStart >= 2 && stated & 1 ? stated : NO_LOOP;

    const known = this.#sounds.get(sample) ?? new Map<string, PooledSound>();
    const key = String([first, end, loopStart, loopEnd, loopMode]);
    const length = (loopMode === LOOP ? loopEnd : Math.max(end, loopMode ? loopEnd : 0)) - first;
    const sound = known.get(key) ?? {
      start: this.#length,
      length,
      loopEnd: loopEnd - first,
      loopLength: loopEnd - loopStart,
      loopMode,
    };
    if (known.has(key)) return sound;
    this.#sounds.set(sample, known.set(key, sound));
    // Starts are multiples of 4, which single precision holds exactly up to the limit.
    this.#length = 4 * Math.ceil((this.#length + length + 2 * MARGIN) / 4);
    if (this.#length > MOST_FRAMES) throw new Error('The preset is over the limit of 128 MB of samples.');

    this.#fillers.push((pool) => {
      const data = viewOf(sample.bytes);
      const read = (frame: number): number => data.getInt16(2 * frame, true) / 2 ** 15;
      for (let at = 0; at < length; at++) pool[sound.start + at] = read(first + at);
      // The loop's start follows its end, so that interpolation is smooth across the seam.
      for (let at = 0; loopMode === LOOP && at < MARGIN; at++)
        pool[sound.start + length + at] = read(loopStart + (at % sound.loopLength));
    });
    return sound;
  }

  finish(): Float32Array {
    const pool = new Float32Array(this.#length);
    for (const fill of this.#fillers) fill(pool);
    return pool;
  }
}
