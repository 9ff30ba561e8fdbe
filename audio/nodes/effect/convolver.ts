import { defineNode } from '../../define-node.ts';
import type { DecodedAudio } from '../../host.ts';
import { dryWet } from '../common-params.ts';
import { resample } from '../parts/resample.ts';

const ROOM_SECONDS = 1.2;
const MAX_SECONDS = 30;

/** Stands in until there is a file: noise that dies away, and dulls as it does. */
function plainRoom(sampleRate: number): DecodedAudio {
  let seed = 1;
  const length = Math.round(ROOM_SECONDS * sampleRate);
  const channel = (): Float32Array => {
    let dulled = 0;
    return Float32Array.from({ length }, (_, at) => {
      seed = (seed * 48_271) % 2_147_483_647;
      dulled += (seed / 2 ** 30 - 1 - dulled) * 0.7 * 0.15 ** (at / length);
      return dulled * 0.001 ** (at / length);
    });
  };
  return { sampleRate, channels: [channel(), channel()] };
}

/** At the context's rate, and with the energy of a single click, so that it leaves noise as loud as it was. */
function impulseOf(context: BaseAudioContext, { channels, quad, sampleRate }: DecodedAudio): AudioBuffer {
  const fitted = (quad ?? channels).map((samples) =>
    resample(samples.subarray(0, MAX_SECONDS * sampleRate), context.sampleRate / sampleRate),
  );
  const energy = fitted.reduce(
    (sum, samples) => samples.reduce((part, sample) => part + sample ** 2, sum),
    0,
  );
  const gain = energy > 0 ? Math.sqrt(fitted.length / energy) : 0;
  const buffer = context.createBuffer(fitted.length, fitted[0]?.length || 1, context.sampleRate);
  fitted.forEach((samples, channel) => {
    buffer.copyToChannel(
      samples.map((sample) => sample * gain),
      channel,
    );
  });
  return buffer;
}

export const convolver = defineNode({
  type: 'convolver',
  family: 'effect',
  help: 'Convolution reverb: plays a sound through the impulse response of a real room, spring or speaker cabinet.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    file: {
      default: '',
      file: 'audio',
      help: `The impulse response, up to ${MAX_SECONDS} s. With none, a plain room.`,
    },
    mix: dryWet(0.3),
  },
  mixes: true,
  webAudio({ context, audio, keep }) {
    const gain = (value: number): GainNode => {
      const node = keep(context.createGain());
      node.gain.value = value;
      return node;
    };
    const [input, inverted, change, output] = [gain(1), gain(-1), gain(0), gain(1)];
    const room = keep(context.createConvolver());
    room.normalize = false;
    room.buffer = impulseOf(context, audio ?? plainRoom(context.sampleRate));
    // dry + mix × (wet − dry), so that the mix is one AudioParam.
    input.connect(room).connect(change);
    input.connect(inverted).connect(change).connect(output);
    input.connect(output);
    return { inputs: { in: input }, outputs: { out: output }, params: { mix: change.gain } };
  },
});
