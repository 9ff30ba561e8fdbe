import { effect, signal } from '@preact/signals';
import type { Engine } from '../../../audio/engine.ts';
import type { BitDepth } from '../../../audio/files/encode/encoder.ts';
import { createWavPacker, maxWavFrames, wavHeader } from '../../../audio/files/encode/wav.ts';
import { standardizedHost } from '../../../audio/hosts/standardized.ts';
import { capture } from '../../../audio/recording/capture.ts';
import { messageOf } from '../../../common/errors.ts';
import { formatClock } from '../../../graph/values/format-clock.ts';
import type { Notices } from '../notices/notices.ts';
import { claim } from '../storage/claim.ts';
import { describeStorageError } from '../storage/database.ts';
import type { Takes } from '../storage/takes.ts';
import type { Workspace } from '../workspace.ts';
import { download, withExtension } from './disk.ts';

/** Records the live output to the browser's store, and downloads it as a WAV file at the end. */
export class Recorder {
  /** The length so far, while it records. */
  readonly seconds = signal<number | undefined>(undefined);
  readonly bits = signal<BitDepth>(24);
  readonly #workspace: Workspace;
  readonly #takes: Takes;
  readonly #notices: Notices;
  #ending: AbortController | undefined;

  constructor(workspace: Workspace, takes: Takes, notices: Notices) {
    this.#workspace = workspace;
    this.#takes = takes;
    this.#notices = notices;
    effect(() => {
      if (!workspace.patcher.sound.engine.value) this.#ending?.abort();
    });
  }

  /** Starts the sound too, if it is stopped. */
  async toggle(): Promise<void> {
    if (this.#ending) return this.#ending.abort();
    const { patcher } = this.#workspace;
    patcher.play();
    const engine = patcher.sound.engine.peek();
    if (!engine) return;
    this.#ending = new AbortController();
    this.seconds.value = 0;
    try {
      await this.#record(engine, this.#ending);
    } catch (error) {
      this.#notices.show({ topic: 'record', tone: 'error', text: `Recording failed. ${messageOf(error)}` });
    }
    this.#ending = this.seconds.value = undefined;
  }

  async hasTake(): Promise<boolean> {
    return (await this.#takes.list().catch(() => [])).length > 0;
  }

  async downloadLast(): Promise<void> {
    const [take] = await this.#takes.list();
    if (take !== undefined) download(await this.#takes.read(take), 'recording.wav');
  }

  async #record(engine: Engine, ending: AbortController): Promise<void> {
    const take = Date.now();
    const name = withExtension(this.#workspace.home.peek()?.name ?? '', 'wav').replace(
      /\.wav$/,
      '-recording$&',
    );
    const format = { sampleRate: engine.context.sampleRate, channelCount: 2, bits: this.bits.peek() };
    const pack = createWavPacker(format.bits);
    const claiming = claim(`take ${take}`);
    let writing = this.#takes.prune().catch(() => undefined);
    let [frames, pieces] = [0, 0];
    let isCancelled = false;
    let obstacle: string | undefined;

    const write = async (channels: readonly Float32Array[]): Promise<void> => {
      const total = frames + (channels[0]?.length ?? 0);
      if (total > maxWavFrames(format)) obstacle ??= 'a WAV file holds 4 GB at most';
      if (obstacle) return ending.abort();
      try {
        const [piece, header] = [pack(channels), wavHeader(format, total)];
        await this.#takes.append(take, ++pieces, new Blob([piece]), new Blob([header]));
        frames = total;
        this.seconds.value = frames / format.sampleRate;
      } catch (error) {
        obstacle = describeStorageError(error);
        ending.abort();
      }
    };
    const cancel = (): void => {
      isCancelled = true;
      ending.abort();
    };

    const text = `Recording to "${name}". Press Record or Stop to finish.`;
    this.#notices.show({ topic: 'record', tone: 'note', text, actions: [{ label: 'Cancel', run: cancel }] });
    try {
      await capture(engine, standardizedHost, ending.signal, (channels) => {
        writing = writing.then(() => write(channels));
      });
      await writing;
    } finally {
      (await claiming)?.();
    }

    if (isCancelled) return this.#takes.remove(take);
    if (frames > 0) download(await this.#takes.read(take), name);
    const outcome =
      frames > 0
        ? `Recorded ${formatClock(frames / format.sampleRate)} to "${name}".`
        : 'Nothing was recorded.';
    this.#notices.show(
      obstacle
        ? { topic: 'record', tone: 'error', text: `Recording stopped, because ${obstacle}. ${outcome}` }
        : { topic: 'record', tone: 'brief', text: outcome },
    );
  }
}
