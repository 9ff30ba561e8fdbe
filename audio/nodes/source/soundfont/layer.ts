// One sample of a note, by the SoundFont's model: an oscillator, a low-pass and an amplifier, moved by two envelopes and two LFOs.
import type { Dsp, Stereo, Table } from '../../../dsp/dsp.ts';
import type { Value } from '../../../dsp/value.ts';
import { type EnvelopeShape, type LayerSettings, OPEN_CUTOFF } from './preset-tables.ts';
import { LOOP, LOOP_UNTIL_RELEASE } from './sample-pool.ts';

type Tools = Pick<Dsp<never, never>, 'state' | 'preciseState' | 'hold' | 'sampleRate' | 'value'>;

/** What the layers of a voice share. */
export interface FontNote {
  readonly strikes: Value;
  readonly isHeld: Value;
  /** Another note of its exclusive class has cut it off. */
  readonly isChoked: Value;
  /** Seconds since it was struck. */
  readonly age: Value;
  /** From 0 to 127. */
  readonly velocity: Value;
  /** In cents from its key. */
  readonly bend: Value;
  /** In cents, from the mod wheel and pressure. Left out, there is no cable to either. */
  readonly vibrato: Value | undefined;
}

export interface LayerSource {
  /** A setting for the voice's note. */
  read(name: keyof LayerSettings): Value;
  /** Whether it holds for any note, so that what no note needs is not built. */
  ever(test: (settings: LayerSettings) => unknown): boolean;
  readonly samples: Table;
  readonly curves: Table;
}

/** The volume envelope's height spans this many centibels. */
const ENVELOPE_RANGE = 960;
const CENTIBELS_TO_DOUBLINGS = Math.log2(10) / 200;
/** In whole heights a second. */
const CHOKE_SPEED = 4;
const STAGES = ['start', 'rise', 'fallsAt', 'decay', 'sustain', 'release'] as const;

const shapeOf = ({ read }: LayerSource, prefix: 'volume' | 'mod'): EnvelopeShape<Value> =>
  Object.fromEntries(STAGES.map((stage) => [stage, read(`${prefix}-${stage}`)])) as Record<
    (typeof STAGES)[number],
    Value
  >;

/** The attack, and the height that falls in straight lines after it. Both stop moving when the note is let go. */
function envelope(dsp: Tools, note: FontNote, shape: EnvelopeShape<Value>): { attack: Value; height: Value } {
  const { age, isHeld } = note;
  const attack = dsp.hold(age.sub(shape.start).mul(shape.rise).clamp(0, 1), isHeld);
  const held = age.sub(shape.fallsAt).max(0).mul(shape.decay).oneMinus().max(shape.sustain);
  const release = note.isChoked.select(shape.release.max(CHOKE_SPEED), shape.release);
  // Over a long release each step is too small for single precision.
  const height = dsp.preciseState();
  return {
    attack,
    height: height.set(isHeld.select(held, height.sub(release.div(dsp.sampleRate)).max(0))).single(),
  };
}

/** A triangle that waits, and then rises from 0. */
const lfoAt = (age: Value, start: Value, hertz: Value): Value =>
  age.sub(start).max(0).mul(hertz).add(0.75).fract().mul(4).sub(2).abs().sub(1);

/** A state-variable filter with trapezoidal integrators, which takes fast sweeps well. */
function lowPass(dsp: Tools, sound: Value, cents: Value, damping: Value, isSounding: Value): Value {
  const hertz = cents
    .clamp(1500, OPEN_CUTOFF)
    .sub(6900)
    .mul(1 / 1200)
    .exp2()
    .mul(440);
  const gain = hertz
    .min(0.45 * dsp.sampleRate)
    .mul(Math.PI / dsp.sampleRate)
    .tan();
  const [first, second] = [dsp.state(), dsp.state()];
  const band = first.add(gain.mul(sound.sub(second))).div(gain.mul(gain.add(damping)).add(1));
  const low = second.add(gain.mul(band));
  first.set(isSounding.select(band.mul(2).sub(first), 0));
  second.set(isSounding.select(low.mul(2).sub(second), 0));
  return low;
}

export function playLayer(
  dsp: Tools,
  note: FontNote,
  source: LayerSource,
): { sound: Stereo; isSounding: Value } {
  const { read, ever, samples, curves } = source;
  const { strikes, isHeld, age, velocity } = note;
  const zero = dsp.value(0);
  const volume = envelope(dsp, note, shapeOf(source, 'volume'));

  const sweep = ever((each) => each.envelopeToPitch || each.envelopeToCutoff)
    ? envelope(dsp, note, shapeOf(source, 'mod'))
    : undefined;
  // The modulation envelope's attack is convex: a rise in level, as it looks in decibels.
  const swept =
    sweep?.attack
      .max(1e-6)
      .log2()
      .div((ENVELOPE_RANGE * CENTIBELS_TO_DOUBLINGS) / 2)
      .add(1)
      .max(0)
      .mul(sweep.height) ?? zero;
  const lfo = ever((each) => each.lfoToPitch || each.lfoToCutoff || each.lfoToVolume)
    ? lfoAt(age, read('lfoStart'), read('lfoHertz'))
    : zero;
  const vibrato =
    note.vibrato || ever((each) => each.vibratoToPitch)
      ? lfoAt(age, read('vibratoStart'), read('vibratoHertz')).mul(
          read('vibratoToPitch').add(note.vibrato ?? 0),
        )
      : zero;

  const cents = read('tune')
    .add(note.bend)
    .add(swept.mul(read('envelopeToPitch')))
    .add(lfo.mul(read('lfoToPitch')))
    .add(vibrato);
  const speed = cents
    .clamp(-24_000, 12_000)
    .mul(1 / 1200)
    .exp2()
    .mul(read('sampleRate').div(dsp.sampleRate));
  const loops = read('loopMode').eq(LOOP).or(read('loopMode').eq(LOOP_UNTIL_RELEASE).and(isHeld));
  const ahead = dsp.preciseState();
  const position = strikes.select(0, ahead);
  const isSounding = volume.height.gt(0).and(position.lt(read('length')));
  const next = position.add(isSounding.and(volume.attack.gt(0)).select(speed, 0));
  const beyond = next.sub(read('loopEnd'));
  const turns = beyond.single().div(read('loopLength').max(1)).floor().add(1);
  ahead.set(loops.and(beyond.ge(0)).select(next.sub(turns.mul(read('loopLength'))), next));

  let sound = samples.read(position.add(read('start')));
  if (
    ever(
      (each) =>
        each.cutoff < OPEN_CUTOFF || each.cutoffCurve || each.envelopeToCutoff < 0 || each.lfoToCutoff,
    )
  ) {
    const moved = swept.mul(read('envelopeToCutoff')).add(lfo.mul(read('lfoToCutoff')));
    const cutoff = read('cutoff')
      .add(curves.at(read('cutoffCurve').add(velocity)))
      .add(moved);
    sound = lowPass(dsp, sound, cutoff, read('damping'), isSounding);
  }

  const attenuation = read('attenuation')
    .add(curves.at(read('attenuationCurve').add(velocity)))
    .clamp(0, 1440);
  const centibels = volume.height
    .sub(1)
    .mul(ENVELOPE_RANGE)
    .add(lfo.mul(read('lfoToVolume')))
    .sub(attenuation);
  const out = sound.mul(
    isSounding.select(centibels.mul(CENTIBELS_TO_DOUBLINGS).exp2().mul(volume.attack), 0),
  );
  return { sound: [out.mul(read('left')), out.mul(read('right'))], isSounding };
}
