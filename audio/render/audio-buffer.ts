/** Node has no AudioBuffer of its own. */
class PlainAudioBuffer implements AudioBuffer {
  readonly numberOfChannels = 2;
  readonly length: number;
  readonly sampleRate: number;
  readonly duration: number;
  readonly #channels: readonly Float32Array<ArrayBuffer>[];

  constructor(length: number, sampleRate: number) {
    this.length = length;
    this.sampleRate = sampleRate;
    this.duration = length / sampleRate;
    this.#channels = [new Float32Array(length), new Float32Array(length)];
  }

  getChannelData(channel: number): Float32Array<ArrayBuffer> {
    const samples = this.#channels[channel];
    if (!samples) throw new DOMException(`There is no channel ${channel}.`, 'IndexSizeError');
    return samples;
  }

  copyFromChannel(destination: Float32Array, channel: number, start = 0): void {
    destination.set(this.getChannelData(channel).subarray(start, start + destination.length));
  }

  copyToChannel(source: Float32Array, channel: number, start = 0): void {
    const room = this.getChannelData(channel).subarray(start);
    room.set(source.subarray(0, room.length));
  }
}

/** In stereo. */
export const createAudioBuffer = (length: number, sampleRate: number): AudioBuffer =>
  'AudioBuffer' in globalThis
    ? new AudioBuffer({ numberOfChannels: 2, length, sampleRate })
    : new PlainAudioBuffer(length, sampleRate);
