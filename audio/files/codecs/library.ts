import type { Samples } from '../pcm.ts';

interface LibraryDecoder {
  readonly ready: Promise<void>;
  free(): void;
}

interface LibrarySound {
  readonly channelData: Float32Array[];
  readonly sampleRate: number;
}

/** Runs one of the WebAssembly decoders, and frees its memory. */
export async function runDecoder<Decoder extends LibraryDecoder>(
  decoder: Decoder,
  run: (decoder: Decoder) => LibrarySound | Promise<LibrarySound>,
): Promise<Samples> {
  await decoder.ready;
  try {
    const { channelData, sampleRate } = await run(decoder);
    return { sampleRate, channels: channelData as Float32Array<ArrayBuffer>[] };
  } finally {
    decoder.free();
  }
}

export function amplify({ channels }: Samples, gain: number): void {
  for (const samples of channels)
    for (let at = 0; at < samples.length; at++) samples[at] = (samples[at] ?? 0) * gain;
}
