import type { SoundBlock } from '../files/encode/encoder.ts';

/** In seconds. */
export const LONGEST_TAIL = 30;
/** 80 dB below full scale. */
const SILENCE = 1e-4;
/** Longer than the gaps between the repeats of an echo. */
const QUIET_SECONDS = 5;
/** A sound that has not fallen by 12 dB by the end of the longest tail is a drone, which would never end. */
const DRONE_RATIO = 0.25;
const [LONG_FADE, SHORT_FADE] = [2, 0.01];

/** In frames. */
export interface Tail {
  readonly frames: number;
  readonly fade: number;
}

/** Listens to what follows the end of a song until it has died away. What does not die away is faded out. */
export async function measureTail(blocks: AsyncIterable<SoundBlock>, sampleRate: number): Promise<Tail> {
  const framesIn = (seconds: number): number => Math.round(seconds * sampleRate);
  const [quiet, longest] = [framesIn(QUIET_SECONDS), framesIn(LONGEST_TAIL)];
  let [heard, audible, earlyPeak, latePeak] = [0, 0, 0, 0];
  for await (const block of blocks) {
    for (const samples of block) {
      for (let index = 0; index < samples.length; index++) {
        const [level, frame] = [Math.abs(samples[index] ?? 0), heard + index];
        if (level > SILENCE) audible = Math.max(audible, frame + 1);
        // The release of the last notes is left out, as it says nothing of what goes on under it.
        if (frame >= quiet && frame < 2 * quiet) earlyPeak = Math.max(earlyPeak, level);
        if (frame >= longest - quiet) latePeak = Math.max(latePeak, level);
      }
    }
    heard += block[0]?.length ?? 0;
    if (heard - audible >= quiet)
      return { frames: audible + framesIn(SHORT_FADE), fade: framesIn(SHORT_FADE) };
  }
  const isDrone = latePeak > DRONE_RATIO * earlyPeak;
  return { frames: isDrone ? framesIn(LONG_FADE) : longest, fade: framesIn(LONG_FADE) };
}
