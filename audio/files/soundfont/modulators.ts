import { GENERATORS, type Modulator } from './soundfont.ts';

// A source is 16 bits: which control it reads, and flags for its direction, its polarity and its curve.
const [NO_SOURCE, VELOCITY, KEY, PITCH_WHEEL] = [0, 2, 3, 14];
const [IS_CONTROLLER, FALLS, IS_BIPOLAR] = [0x80, 0x100, 0x200];
const ABSOLUTE = 2;

const modulator = (source: number, target: number, amount: number, secondSource = NO_SOURCE): Modulator => ({
  source,
  target,
  amount,
  secondSource,
  transform: 0,
});

/**
 * Velocity sets the level, as its square. The specification's other default modulators are for volume, pan,
 * bend and the mod wheel, which reach the node by cables, and one from velocity to the filter, which its two
 * editions disagree on and which FluidSynth leaves out.
 */
export const DEFAULT_MODULATORS = [modulator(0x502, GENERATORS.attenuation, 960)];
const VELOCITY_TO_FILTER = modulator(0x102, GENERATORS.cutoff, 0, 0xc02);

const identityOf = ({ source, target, secondSource }: Modulator): string =>
  `${source} ${target} ${secondSource}`;

/** Of modulators with the same sources and target, the last takes the place of the others. */
export function overriding(...lists: (readonly Modulator[])[]): Modulator[] {
  const byIdentity = new Map(lists.flat().map((each) => [identityOf(each), each]));
  byIdentity.delete(identityOf(VELOCITY_TO_FILTER));
  return [...byIdentity.values()].filter(({ amount }) => amount !== 0);
}

/** From 0 to 1, as the attenuation that makes a level fall with the square of what is left. */
const concave = (x: number): number => Math.min(1, (-40 / 96) * Math.log10(1 - x));
const CURVES = [(x: number): number => x, concave, (x: number): number => 1 - concave(1 - x), Math.round];

/** Controllers stand where General MIDI resets them. Volume and expression are full, as they are applied after the node. */
const CONTROLLERS_AT_REST: Readonly<Record<number, number>> = { 7: 127, 8: 64, 10: 64, 11: 127 };

function sourceValue(source: number, key: number, velocity: number): number {
  const index = source & 0x7f;
  if (!(source & IS_CONTROLLER) && index === NO_SOURCE) return 1;
  const general: Readonly<Record<number, number>> = { [VELOCITY]: velocity, [KEY]: key, [PITCH_WHEEL]: 63.5 };
  const isSoundController = index >= 70 && index < 80;
  const raw =
    source & IS_CONTROLLER
      ? (CONTROLLERS_AT_REST[index] ?? (isSoundController ? 64 : 0))
      : (general[index] ?? 0);
  const x = source & FALLS ? 1 - raw / 127 : raw / 127;
  const curve = CURVES[source >> 10] ?? (() => 0);
  if (!(source & IS_BIPOLAR)) return curve(x);
  return curve === Math.round ? 2 * curve(x) - 1 : Math.sign(x - 0.5) * curve(Math.abs(2 * x - 1));
}

export function outputOf(
  { source, secondSource, amount, transform }: Modulator,
  key: number,
  velocity: number,
): number {
  const output = amount * sourceValue(source, key, velocity) * sourceValue(secondSource, key, velocity);
  return transform === ABSOLUTE ? Math.abs(output) : output;
}

export const followsVelocity = ({ source, secondSource }: Modulator): boolean =>
  [source, secondSource].some((each) => (each & 0xff) === VELOCITY);
