// OscillatorNode: the Fourier series of the specification, cut off below half the sample rate by
// band-limited wavetables, three to the octave, as browsers have them.
import type { Value } from '../../dsp/value.ts';
import type { StandIn } from '../../node-type.ts';
import { fourier } from '../parts/fourier.ts';

/** The amplitude of each harmonic's sine. */
const SERIES = {
  square: (n: number): number => (n % 2 === 1 ? 4 / (Math.PI * n) : 0),
  sawtooth: (n: number): number => (n % 2 === 1 ? 2 : -2) / Math.PI / n,
  triangle: (n: number): number => (8 * Math.sin((n * Math.PI) / 2)) / (Math.PI * n) ** 2,
};

type Shape = keyof typeof SERIES;

const TABLES_PER_OCTAVE = 3;
/** Before and after each cycle, for the interpolation. */
const MARGIN = 2;

const sizeAt = (sampleRate: number): number =>
  sampleRate <= 24_000 ? 2048 : sampleRate <= 88_200 ? 4096 : 16_384;
const tableCount = (size: number): number => TABLES_PER_OCTAVE * Math.log2(size);

const made = new Map<string, Float32Array>();

/** Each has a third of an octave fewer harmonics than the one before. All are scaled for the first to peak at 1. */
function tablesOf(shape: Shape, size: number): Float32Array {
  const known = made.get(`${shape} ${size}`);
  if (known) return known;
  const stride = size + 2 * MARGIN;
  const tables = new Float32Array(tableCount(size) * stride);
  let peak = 0;
  for (let index = 0; index < tableCount(size); index++) {
    const harmonics = Math.min(size / 2 - 1, Math.floor((size / 2) * 2 ** (-index / TABLES_PER_OCTAVE)));
    const real = Float64Array.from({ length: size }, (_, n) =>
      n >= 1 && n <= harmonics ? SERIES[shape](n) : 0,
    );
    const cycle = fourier({ real, imaginary: new Float64Array(size) }, 1).imaginary;
    peak ||= Math.max(...cycle);
    for (let at = 0; at < stride; at++)
      tables[index * stride + at] = (cycle[(at - MARGIN + size) % size] ?? 0) / peak;
  }
  made.set(`${shape} ${size}`, tables);
  return tables;
}

export const oscillator: StandIn = {
  modular({ type, frequency, detune }: { type: Shape | 'sine'; frequency: Value; detune: Value }, dsp) {
    const nyquist = dsp.sampleRate / 2;
    const hertz = frequency
      .clamp(-nyquist, nyquist)
      .mul(detune.mul(1 / 1200).exp2())
      .clamp(-nyquist, nyquist);
    const { phase, precisePhase } = dsp.phasor(hertz);
    const size = sizeAt(dsp.sampleRate);
    const last = tableCount(size) - 1;
    const place = hertz
      .abs()
      .div(dsp.sampleRate / size)
      .log2()
      .mul(TABLES_PER_OCTAVE)
      .add(1)
      .clamp(0, last);
    // A sine is in all tables but the last two, which have no harmonic at all.
    if (type === 'sine')
      return {
        out: phase.sinCycles().mul(
          place
            .neg()
            .add(last - 1)
            .clamp(0, 1),
        ),
      };

    const tables = dsp.table(tablesOf(type, size));
    const read = (index: Value): Value =>
      tables.read(precisePhase.mul(size).add(index.mul(size + 2 * MARGIN).add(MARGIN)));
    const fuller = place.floor();
    return { out: read(fuller).mix(read(fuller.add(1).min(last)), place.sub(fuller)) };
  },
};
