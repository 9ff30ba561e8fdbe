// Which part of a patch's sound goes into a file: a length from any point, or a song to its end with its tails.
import type { Patch } from '../../graph/patch.ts';
import { arrangementOf } from '../../graph/song/arrangement.ts';
import { beatAt, secondsAt } from '../../graph/song/time.ts';
import type { SoundBlock } from '../files/encode/encoder.ts';
import type { NodeType } from '../node-type.ts';
import { SILENCED } from '../nodes/song/lane-messages.ts';
import type { SongCommand } from '../nodes/song/song-controller.ts';
import { type OfflineOptions, type Rendering, startRender, type TimedMessage } from './render.ts';
import { stemsOf } from './stems.ts';
import { LONGEST_TAIL, measureTail } from './tail.ts';

/** For a patch that has no end of its own. */
const DEFAULT_SECONDS = 10;
/** The tails are measured by playing this many seconds of the ending first, as a file's header states its length. */
const ENDING_SECONDS = 12;

/** All in seconds. */
export interface ExcerptRange {
  readonly from?: number;
  /** An exact length, with no tails. */
  readonly seconds?: number;
  /** The song stops here and not at its end, and its tails follow. */
  readonly until?: number;
}

export type ExcerptOptions = Omit<OfflineOptions, 'seconds' | 'messages' | 'onStatus'>;

/** A range in frames, with its tails measured. */
export interface Excerpt {
  readonly sampleRate: number;
  readonly start: number;
  readonly frames: number;
  /** Where the song is paused. */
  readonly stop?: number;
  /** The length of the fade at its end. */
  readonly fade: number;
}

/** In seconds, without its tails. A patch that is no song has none, nor has a song with nothing in it. */
export function songSeconds(patch: Patch<NodeType>): number | undefined {
  const { song, tempos, end } = arrangementOf(patch);
  return song && end > 0 ? secondsAt(tempos, end) : undefined;
}

const inWords = (seconds: number): string => `${Number(seconds.toFixed(3))} s`;

/** Says why a patch cannot give a range, if it cannot. */
export function checkRange(patch: Patch<NodeType>, range: ExcerptRange): string | undefined {
  const { from = 0, seconds, until } = range;
  if (!(from >= 0 && Number.isFinite(from))) return `A render cannot start at ${from} seconds.`;
  if (until !== undefined) {
    if (seconds !== undefined) return 'A render takes a length or an end, and not both.';
    if (!arrangementOf(patch).song) return 'The patch has no song to stop. Give a length instead.';
    if (!(until > from))
      return `The end, at ${inWords(until)}, must be after the start, at ${inWords(from)}.`;
  }
  const end = songSeconds(patch);
  if (seconds === undefined && end !== undefined && from >= end)
    return `The song ends at ${inWords(end)}, so nothing is left of it from ${inWords(from)}.`;
  return undefined;
}

/** @throws {RangeError} with what `checkRange` says. */
export async function planExcerpt(
  patch: Patch<NodeType>,
  options: ExcerptRange & ExcerptOptions,
): Promise<Excerpt> {
  const problem = checkRange(patch, options);
  if (problem) throw new RangeError(problem);
  const { from = 0, seconds, until, sampleRate = 48_000, host, signal } = options;
  const framesIn = (time: number): number => Math.round(time * sampleRate);
  const ends = [until, songSeconds(patch)].filter((end) => end !== undefined);
  const start = framesIn(from);
  if (seconds !== undefined || ends.length === 0)
    return { sampleRate, start, frames: framesIn(seconds ?? DEFAULT_SECONDS), fade: 0 };

  const stop = framesIn(Math.min(...ends));
  const aftermath = { sampleRate, start: stop, stop, frames: framesIn(LONGEST_TAIL), fade: 0 };
  const { blocks } = await play(patch, aftermath, framesIn(ENDING_SECONDS), { host, signal });
  const tail = await measureTail(blocks, sampleRate);
  return { sampleRate, start, stop, frames: stop - start + tail.frames, fade: tail.fade };
}

/** With the id of a `track`, it is that track's stem: all others are muted. */
export function startExcerpt(
  patch: Patch<NodeType>,
  excerpt: Excerpt,
  options: ExcerptOptions & { readonly track?: string },
): Promise<Rendering> {
  // What was played before the start still rings into it.
  return play(patch, excerpt, LONGEST_TAIL * excerpt.sampleRate, options);
}

/** A song jumps to `leadIn` frames before the start. Any other patch has to play all the way there. */
async function play(
  patch: Patch<NodeType>,
  { sampleRate, start, frames, stop, fade }: Excerpt,
  leadIn: number,
  { track, ...options }: ExcerptOptions & { readonly track?: string },
): Promise<Rendering> {
  const { song, tempos } = arrangementOf(patch);
  const origin = song ? Math.max(0, start - leadIn) : 0;
  const messages: TimedMessage[] = [];
  const set = (node: string, name: SongCommand | typeof SILENCED, value: number, frame = origin): void =>
    void messages.push({ time: (frame - origin) / sampleRate, node, message: { type: 'set', name, value } });
  if (song) set(song.id, 'once', 1);
  if (song && origin > 0) set(song.id, 'seek', beatAt(tempos, origin / sampleRate));
  if (song && stop !== undefined) set(song.id, 'pause', 1, stop);
  if (track !== undefined) {
    const tracks = stemsOf(patch).map(({ id }) => id);
    if (!tracks.includes(track)) throw new RangeError(`The patch has no track "${track}".`);
    for (const id of tracks) if (id !== track) set(id, SILENCED, 1);
  }

  const skipped = start - origin;
  if (!(frames >= 1))
    throw new RangeError(`Cannot render ${frames / sampleRate} seconds at ${sampleRate} Hz.`);
  const seconds = (skipped + frames) / sampleRate;
  const { blocks, statuses } = await startRender(patch, { ...options, sampleRate, seconds, messages });
  return { frames, sampleRate, statuses, blocks: trimmed(blocks, skipped, frames, fade) };
}

async function* trimmed(
  blocks: AsyncIterable<SoundBlock>,
  skipped: number,
  frames: number,
  fade: number,
): AsyncGenerator<SoundBlock, void> {
  let next = -skipped;
  for await (const block of blocks) {
    const first = next;
    next += block[0]?.length ?? 0;
    if (next <= 0) continue;
    for (const samples of block) {
      for (let frame = Math.max(first, frames - fade); frame < next; frame++)
        samples[frame - first] = (samples[frame - first] ?? 0) * ((frames - 1 - frame) / fade) ** 2;
    }
    yield first < 0 ? block.map((samples) => samples.subarray(-first)) : block;
  }
}
