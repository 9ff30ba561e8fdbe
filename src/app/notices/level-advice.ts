import type { Samples } from '../../../audio/files/pcm.ts';

/** The topic of what the app has to say about the last export. */
export const EXPORT_ADVICE = 'export advice';

/** What is wrong with the level of a render, to follow the name of its file. */
export function levelAdvice({ channels }: Samples): string | undefined {
  let peak = 0;
  for (const samples of channels) {
    for (let at = 0; at < samples.length; at++) peak = Math.max(peak, Math.abs(samples[at] as number));
  }
  if (peak === 0) return 'is silent. An export plays no keys and hears no microphone: use Record for those.';
  return peak >= 1
    ? 'reaches full scale, and is clipped there. Turn the output down, or add a limiter.'
    : undefined;
}
