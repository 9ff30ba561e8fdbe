import { defineNode } from '../../define-node.ts';
import type { Lanes } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { decayTime, dryWet, seconds, share } from '../common-params.ts';
import { type AnyDsp, isFirstSample, SIXTY_DB, smooth, strike } from '../parts/envelopes.ts';
import { highpass, poleForLoss } from '../parts/filters.ts';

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
/** In samples, and below any path at any rate. A line that is sure to be this long is quicker to read. */
const SHORTEST = 16;
const WET_LEVEL = 0.42;

/** Smears a click into a burst, and colours nothing. */
function allpass(dsp: AnyDsp, input: Value, milliseconds: number): Value {
  const samples = Math.round((milliseconds / 1000) * dsp.sampleRate);
  const line = dsp.delayLine(samples);
  const delayed = line.read(samples, 'none');
  const fed = input.add(delayed.mul(DIFFUSION));
  line.write(fed);
  return delayed.sub(fed.mul(DIFFUSION));
}

/** The sixteen paths are four registers of four lanes. Paths four apart share one, as they are of like length. */
const REGISTERS = [0, 1, 2, 3] as const;

const byPath = (lanes: Lanes, register: number, of: (path: number) => number): Value =>
  lanes.of([of(register), of(register + 4), of(register + 8), of(register + 12)]);

/** Each path drifts at its own slow rate, from its own start, along two parabolas that are close to a sine. */
function driftOf(lanes: Lanes, register: number, isRinging: Value): Value {
  const step = byPath(lanes, register, (path) => (0.31 + 0.047 * path) / lanes.sampleRate);
  const travelled = lanes.state();
  const shifted = travelled.add(byPath(lanes, register, (path) => (0.38 * path) % 1));
  const turns = shifted.round();
  travelled.set(travelled.add(step.mul(isRinging)).sub(turns));
  const phase = shifted.sub(turns);
  return phase.mul(phase.abs().sub(0.5)).mul(-16 * DRIFT * lanes.sampleRate);
}

/** As it was a sample ago. */
function late(lanes: Lanes, value: Value): Value {
  const last = lanes.state();
  last.set(value);
  return last;
}

/** A fast Walsh-Hadamard transform: each path goes into all the others, with signs such that no two outputs are alike. */
function scatter(lanes: Lanes, registers: readonly Value[]): Value[] {
  const butterflies = (values: readonly Value[], distance: number): Value[] =>
    values.map((value, index) => {
      const partner = values[index ^ distance] as Value;
      return index & distance ? partner.sub(value) : partner.add(value);
    });
  return butterflies(butterflies(registers, 1), 2)
    .map((value) => lanes.swap(value, 1).add(value.mul(lanes.of([1, -1, 1, -1]))))
    .map((value) => lanes.swap(value, 2).add(value.mul(lanes.of([1, 1, -1, -1]))));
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

    // The drift stops with the tail, so that the node can sleep.
    const isRinging = strike(dsp, left.or(right), decay.max(0.05).add(MAX_PREDELAY)).gt(0);

    const lanes = dsp.lanes();
    const paths = REGISTERS.map((register) => {
      const time = byPath(lanes, register, (path) => (PATHS[path] ?? 0) / 1000);
      const longest = Math.max(...PATHS.filter((_, path) => path % 4 === register)) / 1000;
      const line = lanes.delayLine((longest * LARGEST + DRIFT) * sampleRate);
      const trip = glidingScale.mul(time.mul(sampleRate)).add(driftOf(lanes, register, isRinging));
      // It is read a sample early, from a place that was found a sample before that. The three parts of the
      // work then need not wait for each other.
      const heard = late(lanes, line.read(late(lanes, trip.sub(1)).max(SHORTEST)));
      // Each path loses in proportion to its length, so all die away together.
      const length = scale.mul(time);
      const gain = lossPerSecond.mul(length).neg().exp().div(Math.sqrt(PATHS.length));
      const last = lanes.state();
      return { line, heard, kept: last.set(heard.mix(last, poleForLoss(lossCurve.mul(length)))).mul(gain) };
    });
    // Sound enters with signs that match no row of the matrix, lest it all gather in one path.
    scatter(
      lanes,
      paths.map(({ kept }) => kept),
    ).forEach((returning, register) => {
      const entering =
        entries[register >> 1]?.mul(byPath(lanes, register, (path) => (path % 3 ? 1 : -1))) ?? 0;
      paths[register]?.line.write(returning.add(entering));
    });

    // A long decay gathers more energy. Scaling by what one trip loses holds the tail near the dry level.
    const lostEnergy = lossPerSecond
      .mul(scale.mul(-2 * MEAN_PATH))
      .exp()
      .oneMinus();
    const trim = lostEnergy.max(0.05).sqrt().mul(WET_LEVEL);
    // Each ear hears eight paths, picked like the squares of one colour on a chessboard.
    const [even, odd] = [0, 1].map((first) =>
      dsp.sum(paths.filter((_, register) => register % 2 === first).map(({ heard }) => heard)),
    ) as [Value, Value];
    const isEvenLane = lanes.of([1, 0, 1, 0]);
    const ear = (side: number): Value =>
      lanes.total(side === 0 ? isEvenLane.select(even, odd) : isEvenLane.select(odd, even)).mul(trim);
    return { out: [left.mix(ear(0), mix), right.mix(ear(1), mix)] };
  },
});
