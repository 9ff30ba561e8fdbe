import type { Engine } from '../../../audio/engine.ts';
import { createWavPacker, wavHeader } from '../../../audio/files/encode/wav.ts';
import { standardizedHost } from '../../../audio/hosts/standardized.ts';
import { outputLatencyOf } from '../../../audio/nodes/song/song-remote.ts';
import { capture } from '../../../audio/recording/capture.ts';
import { type AudioClip, newAudioClip } from '../../../graph/song/audio-clips.ts';
import { beatAt, secondsAt, type TempoMap } from '../../../graph/song/time.ts';
import { asOneStep } from '../../editor/index.ts';
import { writeStrips } from '../edits/items.ts';
import type { Timeline } from '../timeline.ts';
import { journal, type TakePass, type TakePiece } from './journal.ts';

/** On an audio track's node while it records. It names the take in the journal. */
export const TAKE_ATTRIBUTE = 'data-take';

const BITS = 24;
/** In a beat. */
const TICKS = 3840;
/** As a file in the patch, more than this would leave little room under the limit on its size. */
const MOST_BYTES = 150e6;
/** A last pass that is shorter than this share of the one before was only the time that it took to stop. */
const FULL_PASS = 0.9;

/** A clip for each pass. Over a loop, the last whole one is heard, and the others lie muted beneath it. */
export function clipsOfTake(
  file: string,
  { passes, frames, sampleRate }: Omit<TakePiece, 'samples' | 'channelCount'>,
  tempos: TempoMap,
): AudioClip[] {
  const clips = passes.flatMap(({ beat, seconds }, index) => {
    const [trim, end] = [Math.max(0, seconds), passes[index + 1]?.seconds ?? frames / sampleRate];
    const beatOf = (time: number): number => beatAt(tempos, secondsAt(tempos, beat) + time - seconds);
    const length = Math.round((beatOf(end) - beatOf(trim)) * 1000) / 1000;
    // The song reports that it has set off up to a sample after the beat on which it did.
    const at = trim === seconds ? Math.round(beat * TICKS) / TICKS : beatOf(trim);
    return length > 0
      ? newAudioClip({
          at,
          length,
          file,
          trim,
          name: `Take ${index + 1}`,
        })
      : [];
  });
  const covers = (clip: AudioClip, other: AudioClip): boolean =>
    Math.min(clip.at + clip.length, other.at + other.length) - Math.max(clip.at, other.at) > 0.01;
  const heard: AudioClip[] = [];
  const isStub = (clip: AudioClip): boolean =>
    clips.some((other) => covers(clip, other) && clip.length < FULL_PASS * other.length);
  for (const clip of clips.toReversed())
    if (!isStub(clip) && !heard.some((other) => covers(clip, other))) heard.push(clip);
  return [
    ...clips.filter((clip) => !heard.includes(clip)).map((clip) => ({ ...clip, muted: true })),
    ...heard,
  ];
}

/** Makes the pieces of a take into a file and its clips. Returns whether there was any sound. */
export async function keepTake(
  timeline: Timeline,
  laneId: string,
  pieces: readonly TakePiece[],
): Promise<boolean> {
  const { editor, assets } = timeline.bench;
  const last = pieces.at(-1);
  const header = last && wavHeader({ ...last, bits: BITS }, last.frames);
  const file =
    header && new File([header, ...pieces.map(({ samples }) => samples)], 'take.wav', { type: 'audio/wav' });
  const asset = file && (await assets.add(file));
  const clips = last && asset ? clipsOfTake(asset.id, last, timeline.arrangement.peek().tempos) : [];
  const lane = timeline.laneOf(laneId);
  if (!lane) return false;
  markTake(timeline, laneId, undefined);
  asOneStep(editor, () => writeStrips(timeline, [[lane, [...lane.items, ...clips]]]));
  return clips.length > 0;
}

/** It is no undo step, as it is nothing that the user did. */
function markTake({ bench: { patch } }: Timeline, laneId: string, take: string | undefined): void {
  const element = patch.node(laneId)?.element;
  if (element) patch.document.transact((transaction) => transaction.set(element, { [TAKE_ATTRIBUTE]: take }));
}

export interface SoundTakeOptions {
  readonly laneId: string;
  readonly engine: Engine;
  readonly stream: MediaStream;
  /** Seconds beyond those that the browser reports. */
  readonly extraLatency: number;
  readonly ending: AbortController;
  /** When the song set off, each time that it has, on the context's clock. */
  starts(): readonly { readonly time: number; readonly beat: number }[];
  /** The microphone is being captured. */
  onReady(): void;
}

/** Records until `ending` aborts. The lock tells other tabs that the take is not one to recover. */
export async function recordSound(timeline: Timeline, options: SoundTakeOptions): Promise<void> {
  const { laneId, engine, stream, extraLatency, ending, starts, onReady } = options;
  const { sampleRate } = engine.context;
  const take = `take-${Date.now()}`;
  const settings: MediaTrackSettings & { latency?: number } = stream.getAudioTracks()[0]?.getSettings() ?? {};
  const channelCount = settings.channelCount === 1 ? 1 : 2;
  const [pieces, pack, openings] = [[] as TakePiece[], createWavPacker(BITS), timeline.bench.openings.peek()];

  function add(channels: readonly Float32Array[], firstFrame: number): void {
    // The player hears the song late, and is heard late in turn.
    const latency = outputLatencyOf(engine.context) + (settings.latency ?? 0) + extraLatency;
    const passes = starts().map(
      ({ time, beat }): TakePass => ({ beat, seconds: time + latency - firstFrame / sampleRate }),
    );
    const frames = (pieces.at(-1)?.frames ?? 0) + (channels[0]?.length ?? 0);
    const piece = {
      samples: new Blob([pack(channels.slice(0, channelCount))]),
      frames,
      channelCount,
      sampleRate,
      passes,
    };
    if (piece.samples.size === 0) return;
    pieces.push(piece);
    journal.append(take, piece).catch(() => {
      timeline.bench.editor.notice.value =
        'The browser cannot store this take, so it is only safe once it ends.';
    });
    if ((frames * channelCount * BITS) / 8 < MOST_BYTES) return;
    timeline.bench.editor.notice.value = 'The take has ended, as it is as long as a patch can hold.';
    ending.abort();
  }

  const record = async (): Promise<void> => {
    markTake(timeline, laneId, take);
    const output = (engine.context as AudioContext).createMediaStreamSource(stream);
    await capture({ context: engine.context, output }, standardizedHost, ending.signal, add, onReady);
    // If another patch has been opened, the take waits in the journal for its own.
    if (timeline.bench.openings.peek() !== openings) return;
    await keepTake(timeline, laneId, pieces);
    // Autosave needs a moment to store the file.
    setTimeout(() => journal.remove(take).catch(() => undefined), 30_000);
  };
  await (navigator.locks ? navigator.locks.request(take, record) : record());
}

/** Finishes a take that a closed tab left in the journal. */
export async function recoverTake(timeline: Timeline, laneId: string, take: string): Promise<void> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  if (held.some(({ name }) => name === take)) return;
  const pieces = await journal.read(take);
  if (pieces.length === 0 || !(await keepTake(timeline, laneId, pieces))) return;
  timeline.bench.editor.notice.value = 'The take that was being recorded has been recovered.';
  setTimeout(() => journal.remove(take).catch(() => undefined), 30_000);
}
