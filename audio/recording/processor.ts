import { RECORDER_NAME, type RecordedBlock } from './protocol.ts';

declare const currentFrame: number;

const QUANTUM = 128;
const BATCH_FRAMES = 512 * QUANTUM;

const emptyBatch = (): Float32Array<ArrayBuffer>[] => [0, 1].map(() => new Float32Array(BATCH_FRAMES));

/** Posts what it hears, about a second at a time. Any message ends it. */
class Recorder extends AudioWorkletProcessor {
  #channels = emptyBatch();
  #frames = 0;
  #firstFrame: number | undefined;
  #isOver = false;

  constructor() {
    super();
    this.port.onmessage = () => {
      this.#isOver = true;
      this.#post();
    };
  }

  process([input]: Float32Array[][]): boolean {
    if (this.#isOver) return false;
    this.#firstFrame ??= currentFrame;
    // With nothing playing into it, an input has no channels, and the batch keeps its zeros.
    for (const [channel, samples] of input?.entries() ?? [])
      this.#channels[channel]?.set(samples, this.#frames);
    this.#frames += QUANTUM;
    if (this.#frames === BATCH_FRAMES) this.#post();
    return true;
  }

  #post(): void {
    const channels = this.#channels.map((samples) => samples.subarray(0, this.#frames));
    const batch: RecordedBlock = { channels, firstFrame: this.#firstFrame ?? 0, isLast: this.#isOver };
    this.port.postMessage(
      batch,
      channels.map(({ buffer }) => buffer),
    );
    this.#channels = emptyBatch();
    this.#frames = 0;
  }
}

registerProcessor(RECORDER_NAME, Recorder);
