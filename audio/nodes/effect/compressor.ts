import { defineNode } from '../../define-node.ts';
import { QUANTUM } from '../../dsp/memory-map.ts';
import { hasBrowser } from '../../hosts/native.ts';
import { seconds } from '../common-params.ts';

const LOOK_AHEAD_SECONDS = 0.006;
/** A browser's compressor starts as if after a very loud sound, and has to let go of that before the first note. */
const WARM_UP_SECONDS = 0.1;

export const compressor = defineNode({
  type: 'compressor',
  family: 'effect',
  help: "The browser's own compressor: turns loud passages down, and the whole back up.",
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    threshold: { default: -24, min: -100, max: 0, unit: 'dB' },
    knee: { default: 30, min: 0, max: 40, unit: 'dB' },
    ratio: { default: 12, min: 1, max: 20, taper: 'log' },
    attack: seconds(0.003, 1),
    release: seconds(0.25, 1),
  },
  channels: 'input',
  warmUp: WARM_UP_SECONDS,
  latency({ sampleRate }) {
    const frames = LOOK_AHEAD_SECONDS * sampleRate;
    // Node's Web Audio looks ahead by whole quanta.
    return hasBrowser() ? Math.floor(frames) : QUANTUM * Math.ceil(frames / QUANTUM);
  },
  webAudio({ context, keep }) {
    const node = keep(context.createDynamicsCompressor());
    const { threshold, knee, ratio, attack, release } = node;
    // While it warms up, this takes its release time down to nothing.
    const haste = context.createConstantSource();
    haste.offset.value = -1;
    haste.connect(release);
    haste.onended = () => haste.disconnect();
    haste.start();
    haste.stop(context.currentTime + 0.9 * WARM_UP_SECONDS);
    return {
      inputs: { in: node },
      outputs: { out: node },
      params: { threshold, knee, ratio, attack, release },
    };
  },
});
