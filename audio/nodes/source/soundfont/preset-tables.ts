// A preset as tables, so that a voice finds all it needs by its key and its velocity.
import { clamp } from '../../../../graph/values/taper.ts';
import { followsVelocity, outputOf } from '../../../files/soundfont/modulators.ts';
import { ATTENUATION_SCALE, type FontRegion, regionsOf } from '../../../files/soundfont/regions.ts';
import { type FontPreset, GENERATORS as G, type SoundFont } from '../../../files/soundfont/soundfont.ts';
import { SamplePool } from './sample-pool.ts';

export const KEYS = 128;
/** More samples than this on one note are left out. */
export const MAX_LAYERS = 8;
/** In cents above 8.176 Hz. The filter is wide open there. */
export const OPEN_CUTOFF = 13_500;

/** In timecents: 16 ms, so that a note does not end in a click. */
const SHORTEST_RELEASE = -7200;

const secondsOf = (timecents: number, most = 8000): number => 2 ** (clamp(timecents, -12_000, most) / 1200);
const hertzOf = (cents: number): number => 440 * 2 ** ((clamp(cents, -16_000, 4500) - 6900) / 1200);

/** Times are in seconds from the note's start, and speeds in whole heights a second. */
export interface EnvelopeShape<Amount = number> {
  readonly start: Amount;
  readonly rise: Amount;
  readonly fallsAt: Amount;
  readonly decay: Amount;
  readonly sustain: Amount;
  readonly release: Amount;
}

function envelopeOf(values: readonly number[], first: number, key: number): EnvelopeShape {
  const [delay = 0, attack = 0, hold = 0, decay = 0, drop = 0, release = 0, keyToHold = 0, keyToDecay = 0] =
    values.slice(first);
  const start = delay <= -12_000 ? 0 : secondsOf(delay, 5000);
  return {
    start,
    rise: 1 / secondsOf(attack),
    fallsAt: start + secondsOf(attack) + secondsOf(hold + keyToHold * (60 - key), 5000),
    decay: 1 / secondsOf(decay + keyToDecay * (60 - key)),
    sustain: clamp(1 - drop / 1000, 0, 1),
    release: 1 / secondsOf(Math.max(release, first === G.volEnv ? SHORTEST_RELEASE : -Infinity)),
  };
}

const prefixed = <Prefix extends string>(prefix: Prefix, shape: EnvelopeShape) =>
  Object.fromEntries(Object.entries(shape).map(([name, value]) => [`${prefix}-${name}`, value])) as Record<
    `${Prefix}-${keyof EnvelopeShape}`,
    number
  >;

/** Level and cutoff follow every step of velocity, by curves. Anything else is fixed at the middle of the region's range. */
const CURVED: readonly number[] = [G.attenuation, G.cutoff];

/** How one region plays one key. Pitches and cutoffs are in cents, and attenuations in centibels. */
function settingsOf(
  region: FontRegion,
  played: number,
  pool: SamplePool,
  curveOf: (region: FontRegion, target: number) => number,
) {
  const { sample, modulators, velocities } = region;
  const values = region.values.map((value, number) =>
    number === G.attenuation ? value * ATTENUATION_SCALE : value,
  );
  const of = (generator: number): number => values[generator] ?? 0;
  const key = of(G.fixedKey) >= 0 ? of(G.fixedKey) : played;
  for (const modulator of modulators) {
    const { target } = modulator;
    if (target < values.length && !(followsVelocity(modulator) && CURVED.includes(target)))
      values[target] = of(target) + outputOf(modulator, key, (velocities[0] + velocities[1]) / 2);
  }
  const root = of(G.rootKey) >= 0 ? of(G.rootKey) : sample.rootKey;
  const turn = ((clamp(of(G.pan), -500, 500) + 500) / 1000) * (Math.PI / 2);
  // The generator is the height of the peak, and half of that is taken off the level.
  const q = 10 ** (clamp(of(G.resonance), 0, 960) / 200) * Math.SQRT1_2;
  return {
    ...pool.add(region),
    sampleRate: sample.sampleRate,
    tune: of(G.scaleTuning) * (key - root) + 100 * of(G.coarseTune) + of(G.fineTune) + sample.correction,
    attenuation: of(G.attenuation),
    attenuationCurve: curveOf(region, G.attenuation),
    left: Math.cos(turn) / Math.sqrt(q),
    right: Math.sin(turn) / Math.sqrt(q),
    cutoff: of(G.cutoff),
    cutoffCurve: curveOf(region, G.cutoff),
    damping: 1 / q,
    ...prefixed('volume', envelopeOf(values, G.volEnv, key)),
    ...prefixed('mod', envelopeOf(values, G.modEnv, key)),
    envelopeToPitch: of(G.modEnvToPitch),
    envelopeToCutoff: of(G.modEnvToCutoff),
    lfoStart: secondsOf(of(G.modLfoDelay), 5000),
    lfoHertz: hertzOf(of(G.modLfoFrequency)),
    lfoToPitch: of(G.modLfoToPitch),
    lfoToCutoff: of(G.modLfoToCutoff),
    lfoToVolume: of(G.modLfoToVolume),
    vibratoStart: secondsOf(of(G.vibLfoDelay), 5000),
    vibratoHertz: hertzOf(of(G.vibLfoFrequency)),
    vibratoToPitch: of(G.vibLfoToPitch),
  };
}

export type LayerSettings = ReturnType<typeof settingsOf>;

export interface PresetTables {
  readonly samples: Float32Array;
  /** The velocities fall into bands, within which the same regions sound. This gives each velocity's. */
  readonly bands: Float32Array;
  /** For each of the samples that can sound at once: its settings, at `band * KEYS + key`. */
  readonly layers: readonly (readonly (LayerSettings | undefined)[])[];
  /** What each velocity adds, in runs of 128. The first run is all 0. */
  readonly curves: Float32Array;
  /** By key. A note cuts off the others of its class, as a closed hi-hat does an open one. */
  readonly exclusiveClasses: Float32Array;
}

function buildTables(regions: readonly FontRegion[]): PresetTables {
  const everyStep = Array.from({ length: KEYS }, (_, step) => step);
  const curves = new Map([['[-1]', { start: 0, values: everyStep.map(() => 0) }]]);
  const curveOf = ({ modulators, values }: FontRegion, target: number): number => {
    const own = modulators.filter((modulator) => modulator.target === target && followsVelocity(modulator));
    const fixed = own.length > 0 ? (values[G.fixedVelocity] ?? -1) : -1;
    const sumAt = (velocity: number): number =>
      own.reduce((sum, modulator) => sum + outputOf(modulator, 60, fixed < 0 ? velocity : fixed), 0);
    const name = JSON.stringify([fixed, ...own]);
    const curve = curves.get(name) ?? { start: curves.size * KEYS, values: everyStep.map(sumAt) };
    curves.set(name, curve);
    return curve.start;
  };

  const pool = new SamplePool();
  const bandStarts = everyStep.filter(
    (step) => step === 0 || regions.some(({ velocities: [low, high] }) => step === low || step === high + 1),
  );
  const layers: (LayerSettings | undefined)[][] = [];
  const exclusiveClasses = new Float32Array(KEYS);
  for (const key of everyStep) {
    const onKey = regions.filter(({ keys }) => keys[0] <= key && key <= keys[1]);
    exclusiveClasses[key] = Math.max(0, ...onKey.map(({ values }) => values[G.exclusiveClass] ?? 0));
    bandStarts.forEach((velocity, band) => {
      const sounding = onKey.filter(
        ({ velocities }) => velocities[0] <= velocity && velocity <= velocities[1],
      );
      sounding.slice(0, MAX_LAYERS).forEach((region, index) => {
        const layer = layers[index] ?? Array.from({ length: bandStarts.length * KEYS }, () => undefined);
        layer[band * KEYS + key] = settingsOf(region, key, pool, curveOf);
        layers[index] = layer;
      });
    });
  }
  return {
    samples: pool.finish(),
    bands: Float32Array.from(everyStep, (velocity) => bandStarts.findLastIndex((start) => start <= velocity)),
    layers,
    curves: Float32Array.from([...curves.values()].flatMap(({ values }) => values)),
    exclusiveClasses,
  };
}

const built = new WeakMap<FontPreset, PresetTables>();

export function tablesOf(font: SoundFont, preset: FontPreset): PresetTables {
  const tables = built.get(preset) ?? buildTables(regionsOf(font, preset));
  built.set(preset, tables);
  return tables;
}
