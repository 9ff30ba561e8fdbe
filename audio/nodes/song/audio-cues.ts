// An audio track's clips as cues, in two layers, so that one clip can fade into the next.
import { type AudioClip, audioClipNotation } from '../../../graph/song/audio-clips.ts';
import { byTime } from '../../../graph/song/notation.ts';
import { endOf, passesOf } from '../../../graph/song/span.ts';
import { lastUpTo, secondsAt, type TempoMap } from '../../../graph/song/time.ts';
import type { AudioPart, DecodedAudio } from '../../host.ts';
import { type Cue, twoFloats } from './cues.ts';

/** Times count the engine's samples from the start of a pass, and frames those of the file. The first three take two columns. */
export const AUDIO_COLUMNS = {
  elapsed: 0,
  samplesPerBeat: 2,
  firstFrame: 4,
  speed: 6,
  gain: 8,
  /** When the sound is cut off. */
  length: 9,
  /** A pass's own edges, as shares of full level a sample. */
  edgeIn: 10,
  edgeOut: 11,
  /** The clip's fades: how far each has got at the start of the pass, and its share a sample. */
  fadeIn: 12,
  fadeInRate: 13,
  fadeOut: 14,
  fadeOutRate: 15,
} as const;
export const AUDIO_COLUMN_COUNT = 16;

/** A cut in mid-wave is faded over this long. A file's own ends are left as they are. */
const EDGE_SECONDS = 0.002;
/** The rate of an edge that is not faded. */
const AT_ONCE = 1e6;

const silence = (at: number): Cue => [at, ...Array<number>(AUDIO_COLUMN_COUNT).fill(0)];

export const filesOf = (text: string): string[] =>
  [...new Set(audioClipNotation.itemsOf(text).map(({ file }) => file))].sort();

interface Stretch {
  readonly at: number;
  readonly end: number;
  /** The beat on which the clip's contents start, or would have. */
  readonly origin: number;
  readonly clip: AudioClip;
}

function cuesOf(
  { at, end, origin, clip }: Stretch,
  part: AudioPart,
  tempos: TempoMap,
  sampleRate: number,
): Cue[] {
  const since = (beat: number): number => secondsAt(tempos, beat) - secondsAt(tempos, at);
  const skipped = clip.trim - since(origin);
  const left = part.frames / part.sampleRate - skipped;
  const fade = (seconds: number, done: number): number[] =>
    seconds ? [done / seconds, 1 / (seconds * sampleRate)] : [1, 0];
  const edge = (isCut: boolean): number => (isCut ? 1 / (EDGE_SECONDS * sampleRate) : AT_ONCE);
  const sound = [
    ...twoFloats(part.start + Math.round(skipped * part.sampleRate)),
    ...twoFloats(part.sampleRate / sampleRate),
    10 ** (clip.gain / 20),
    Math.round(Math.min(left, since(end)) * sampleRate),
    edge(skipped > 0),
    edge((left - since(end)) * sampleRate > 1),
    ...fade(clip.fadeIn, -since(clip.at)),
    ...fade(clip.fadeOut, since(endOf(clip))),
  ];
  const [first, last] = [at, end].map((beat) => lastUpTo(tempos, beat, (section) => section.at)) as [
    number,
    number,
  ];
  return tempos.slice(first, last + 1).flatMap((section): Cue[] => {
    const beat = Math.max(at, section.at);
    if (beat >= end) return [];
    return [
      [
        beat,
        ...twoFloats(since(beat) * sampleRate),
        ...twoFloats((60 * sampleRate) / section.tempo),
        ...sound,
      ],
    ];
  });
}

/** Where a third clip overlaps, it takes over from the one that would end first. */
export function audioCues(text: string, audio: DecodedAudio, tempos: TempoMap, sampleRate: number): Cue[][] {
  const stretches = audioClipNotation.itemsOf(text).flatMap((clip) =>
    clip.muted
      ? []
      : passesOf(clip).map(({ origin, from, to }) => ({
          at: origin + from,
          end: origin + to,
          origin,
          clip,
        })),
  );
  const [one, other]: [Stretch[], Stretch[]] = [[], []];
  const endOfLayer = (layer: Stretch[]): number => layer.at(-1)?.end ?? 0;
  for (const stretch of stretches.sort(byTime))
    (endOfLayer(one) <= Math.max(stretch.at, endOfLayer(other)) ? one : other).push(stretch);

  return [one, other].map((layer) => [
    silence(0),
    ...layer.flatMap((stretch, index) => {
      const end = Math.min(stretch.end, layer[index + 1]?.at ?? stretch.end);
      const part = audio.parts?.get(stretch.clip.file);
      return part ? [...cuesOf({ ...stretch, end }, part, tempos, sampleRate), silence(end)] : [];
    }),
  ]);
}
