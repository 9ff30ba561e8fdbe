import { defineNode } from '../../../define-node.ts';
import { hertz, loudness, seconds, share } from '../../common-params.ts';
import { transposed } from '../../parts/notes.ts';
import { filePanel } from './file-panel.ts';

/** The most that sound at once. */
const GRAINS = 12;
const LIVE_SECONDS = 8;
const MOST_SEMITONES = 36;

const mixedDown = new WeakMap<Float32Array, Float32Array>();

function monoOf([left, right]: readonly Float32Array[]): Float32Array | undefined {
  if (!left?.length || !right) return left?.length ? left : undefined;
  const mono = mixedDown.get(left) ?? left.map((sample, frame) => (sample + (right[frame] ?? 0)) / 2);
  mixedDown.set(left, mono);
  return mono;
}

export const granular = defineNode({
  type: 'granular',
  family: 'source',
  help: 'A cloud of short grains, cut from an audio file or, with none, from the last 8 seconds at its input.',
  keywords: ['grains', 'cloud', 'texture'],
  inputs: { in: 'audio', pitch: 'pitch', gate: 'gate' },
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'audio' },
    position: { ...share(0), help: 'A share of the file, or of the 8 seconds back from now.' },
    spray: { ...seconds(0.05, 4), help: 'How much further on a grain may start, at random.' },
    size: { default: 0.12, min: 0.005, max: 1, unit: 's', taper: 'log' },
    density: {
      ...hertz(30, 0.5, 200),
      help: `Grains a second, while the gate is open. Up to ${GRAINS} overlap.`,
    },
    shift: { default: 0, min: -24, max: 24, unit: 'st' },
    jitter: {
      default: 0,
      min: 0,
      max: 12,
      unit: 'st',
      taper: 'square',
      help: "How far a grain's pitch may stray.",
    },
    spread: { ...share(0.6), help: 'How far grains stand to the left and right.' },
    level: loudness(1),
  },
  channels: 2,
  panel: filePanel<{ position: number }>('Its input, or drop a file', (_, { position }) => [position]),
  modular({ in: input, pitch, gate, position, spray, size, density, shift, jitter, spread, level }, dsp) {
    const { audio, sampleRate } = dsp;
    const file = monoOf(audio?.channels ?? []);
    const sourceRate = file && audio ? audio.sampleRate : sampleRate;
    const span = file?.length ?? LIVE_SECONDS * sampleRate;
    const duration = size.clamp(0.002, 2).mul(sampleRate);
    const rate = density.clamp(0, 2000).min(duration.pow(-1).mul(GRAINS * sampleRate));
    // No grains are cut once all that they could reach is silence, so that the node can sleep.
    const silence = dsp.state(span);
    const hasSound = file ? dsp.value(1) : silence.set(input.select(0, silence.add(1).min(span))).lt(span);
    const isOpen = hasSound.and(dsp.connected('gate') ? gate.isHigh() : 1);
    const launches = dsp.phasor(rate, dsp.previous(isOpen).not()).wrapped.and(isOpen);
    const upcoming = dsp.state();
    upcoming.set(upcoming.add(launches).mod(GRAINS));

    const semitones = pitch.add(shift).add(dsp.noise().mul(jitter)).clamp(-MOST_SEMITONES, MOST_SEMITONES);
    const speed = transposed(sourceRate / sampleRate, semitones);
    const place = position
      .clamp(0, 1)
      .precise()
      .mul(span)
      .add(dsp.noise().abs().mul(spray.max(0).mul(sourceRate)));
    // In a file a grain moves forwards. In the input it falls behind or catches up, and must not pass the present.
    const drift = file ? speed : speed.oneMinus();
    const start = file
      ? place.min(speed.mul(duration).neg().add(span).max(0))
      : place.min(drift.max(0).mul(duration).neg().add(span)).max(drift.neg().max(0).mul(duration).add(2));
    const pan = dsp.noise().mul(spread.clamp(0, 1));

    const source = file ? dsp.table(file) : dsp.delayLine(span);
    if ('write' in source) source.write(input);
    const grains = Array.from({ length: GRAINS }, (_, slot) => {
      const begins = launches.and(upcoming.eq(slot));
      const [at, progress] = [dsp.preciseState(), dsp.state(1)];
      const along = progress.set(begins.select(0, progress.add(dsp.hold(duration.pow(-1), begins)).min(1)));
      const isPlaying = along.lt(1);
      const reached = at.set(begins.select(start, at.add(dsp.hold(drift, begins).mul(isPlaying))));
      const sound = source.read(reached).mul(along.mul(0.5).sinCycles().pow(2).mul(isPlaying));
      return { sound, side: sound.mul(dsp.hold(pan, begins)) };
    });
    // Grains add by power, and the square of a Hann window has a mean of 3/8.
    const gain = rate
      .mul(duration)
      .mul(3 / 8 / sampleRate)
      .max(1)
      .pow(-0.5)
      .mul(level);
    const [mid, side] = [dsp.sum(grains.map(({ sound }) => sound)), dsp.sum(grains.map(({ side }) => side))];
    return { out: [mid.sub(side).mul(gain), mid.add(side).mul(gain)] };
  },
});
