import type { SoundBlock } from '../../../audio/files/encode/encoder.ts';

/** The topic of what the app has to say about the last export. */
export const EXPORT_ADVICE = 'export advice';

/** Notes the level of a render as it passes. */
export class LevelWatch {
  #peak = 0;

  /** What is wrong with it, to follow the name of its file. */
  get advice(): string | undefined {
    if (this.#peak === 0)
      return 'is silent. An export plays no keys and hears no microphone: use Record for those.';
    return this.#peak >= 1
      ? 'reaches full scale, and is clipped there. Turn the output down, or add a limiter.'
      : undefined;
  }

  async *watch(blocks: AsyncIterable<SoundBlock>): AsyncGenerator<SoundBlock> {
    for await (const block of blocks) {
      for (const samples of block)
        this.#peak = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), this.#peak);
      yield block;
    }
  }
}
