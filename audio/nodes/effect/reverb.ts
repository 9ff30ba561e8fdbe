import { defineNode } from '../../define-node.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import { decayTime, dryWet, seconds, share } from '../common-params.ts';
import { type AnyDsp, isFirstSample, SIXTY_DB, smooth } from '../parts/envelopes.ts';
import { absorb, highpass, poleForLoss } from '../parts/filters.ts';

/** The room's paths in milliseconds, at a size of 0.5. No two share a rhythm, so their resonances spread evenly. */
const PATHS = [
  23.3, 88.1, 41.9, 59.3, 31.1, 102.7, 50.3, 68.9, 26.9, 95.3, 46.1, 64.1, 36.7, 112.9, 54.7, 77.3,
];
const DIFFUSERS = { left: [2.3, 3.7, 6.1, 9.7, 14.9], right: [2.1, 4.1, 5.9, 10.3, 13.7] };
const DIFFUSION = 0.62;
const LARGEST = 2;
const MAX_PREDELAY = 0.25;
/** Paths that drift by this many seconds cannot ring at one pitch, and do not yet sound like a chorus. */
const DRIFT = 0.00025;
/** Where `damping` is measured. */
const TREBLE_HERTZ = 5000;
/** Nepers a second that full damping takes there, however long the decay. */
const AIR_LOSS = 8;
const RUMBLE_HERTZ = 70;
const MEAN_PATH = 0.06;
const WET_LEVEL = 0.42;

/** Each path has its own slow rate and its own start. */
function driftOf(dsp: AnyDsp, index: number): Value {
  const { phase } = dsp.phasor(0.31 + 0.047 * index);
  return phase
    .add(0.38 * index)
    .sinCycles()
    .mul(DRIFT);
}

/** Smears a click into a burst, and colours nothing. */
function allpass(dsp: AnyDsp, input: Value, milliseconds: number): Value {
  const samples = Math.round((milliseconds / 1000) * dsp.sampleRate);
  const line = dsp.delayLine(samples);
  const delayed = line.read(samples, 'none');
  const fed = input.add(delayed.mul(DIFFUSION));
  line.write(fed);
  return delayed.sub(fed.mul(DIFFUSION));
}

/** Hadamard's matrix: each signal goes into all the others, with signs such that no two outputs are alike. */
function scatter(signals: readonly Value[]): readonly Value[] {
  if (signals.length === 1) return signals;
  const [low, high] = [
    scatter(signals.slice(0, signals.length / 2)),
    scatter(signals.slice(signals.length / 2)),
  ];
  const partner = (index: number): Operand => high[index] ?? 0;
  return [...low.map((x, index) => x.add(partner(index))), ...low.map((x, index) => x.sub(partner(index)))];
}

export const reverb = defineNode({
  type: 'reverb',
  family: 'effect',
  help: 'Puts a sound in a space, from a small room to a hall to an endless ambient wash.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    decay: decayTime(2.5, 0.2, 60),
    size: share(0.5),
    damping: { ...share(0.3), help: 'How much sooner the highs die away.' },
    predelay: seconds(0.015, MAX_PREDELAY),
    mix: dryWet(0.3),
  },
  mixes: true,
  channels: 2,
  modular({ decay, size, damping, predelay, mix }, dsp) {
    const { sampleRate } = dsp;
    const isStart = isFirstSample(dsp);
    const [left, right] = dsp.stereo('in');
    const wait = smooth(dsp, predelay, 1, isStart).mul(sampleRate);
    const enter = (input: Value, diffusers: readonly number[]): Value => {
      const line = dsp.delayLine(MAX_PREDELAY * sampleRate);
      line.write(highpass(dsp, input, RUMBLE_HERTZ));
      return diffusers.reduce((sound, milliseconds) => allpass(dsp, sound, milliseconds), line.read(wait));
    };
    const entries = [enter(left, DIFFUSERS.left), enter(right, DIFFUSERS.right)];

    const scale = size.clamp(0, 1).mul(2).sub(1).exp2();
    const glidingScale = smooth(dsp, scale, 2, isStart);
    const lossPerSecond = dsp.value(SIXTY_DB).div(decay.max(0.05));
    const trebleLoss = damping.max(0).mul(lossPerSecond.mul(2).add(AIR_LOSS));
    const lossCurve = trebleLoss.div(((2 * Math.PI * TREBLE_HERTZ) / sampleRate) ** 2);

    const paths = PATHS.map((milliseconds, index) => {
      const time = milliseconds / 1000;
      const line = dsp.delayLine((time * LARGEST + DRIFT) * sampleRate);
      const heard = line.read(glidingScale.mul(time).add(driftOf(dsp, index)).mul(sampleRate));
      // Each path loses in proportion to its length, so all die away together.
      const length = scale.mul(time);
      const gain = lossPerSecond.mul(length).neg().exp().div(Math.sqrt(PATHS.length));
      const kept = absorb(dsp, heard, poleForLoss(lossCurve.mul(length))).mul(gain);
      return { line, heard, kept };
    });
    // Sound enters with signs that match no row of the matrix, lest it all gather in one path.
    scatter(paths.map(({ kept }) => kept)).forEach((returning, index) => {
      const entering = entries[(index >> 1) % 2]?.mul(index % 3 ? 1 : -1) ?? 0;
      paths[index]?.line.write(returning.add(entering));
    });

    // A long decay gathers more energy. Scaling by what one trip loses holds the tail near the dry level.
    const lostEnergy = lossPerSecond
      .mul(scale.mul(-2 * MEAN_PATH))
      .exp()
      .oneMinus();
    const trim = lostEnergy.max(0.05).sqrt().mul(WET_LEVEL);
    const ear = (side: number): Value => {
      const own = paths.filter((_, index) => (index + (index >> 2)) % 2 === side);
      return dsp.sum(own.map(({ heard }) => heard)).mul(trim);
    };
    return { out: [left.mix(ear(0), mix), right.mix(ear(1), mix)] };
  },
});
