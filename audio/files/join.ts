import type { AudioPart, DecodedAudio } from '../host.ts';

/** Stands between the ids of a node that has several files. No id holds one. */
export const FILE_SEPARATOR = '\t';

/** Silence between two files, so that interpolating at the end of one does not reach into the next. */
const GAP_FRAMES = 16;

/** A node has one run of samples, so several files are laid end to end. `parts` says where each is. */
export async function loadJoined(
  files: string,
  load: (id: string) => Promise<DecodedAudio>,
): Promise<DecodedAudio> {
  const ids = files.split(FILE_SEPARATOR);
  const sounds = await Promise.all(ids.map((id) => load(id)));
  const parts: AudioPart[] = [];
  let end = 0;
  for (const { channels, sampleRate } of sounds) {
    const frames = channels[0]?.length ?? 0;
    parts.push({ start: end, frames, sampleRate });
    end += frames + GAP_FRAMES;
  }
  const byId = new Map(parts.map((part, index) => [ids[index] ?? '', part]));
  if (sounds[0] && sounds.length === 1) return { ...sounds[0], parts: byId };
  const channels = (sounds.some((sound) => sound.channels.length > 1) ? [0, 1] : [0]).map((channel) => {
    const joined = new Float32Array(end);
    for (const [index, sound] of sounds.entries())
      joined.set(sound.channels[channel] ?? sound.channels[0] ?? [], parts[index]?.start);
    return joined;
  });
  return { sampleRate: parts[0]?.sampleRate ?? 0, channels, parts: byId };
}
