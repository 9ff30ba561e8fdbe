import { DEFAULT_MODULATORS, overriding } from './modulators.ts';
import {
  type FontPreset,
  type FontSample,
  GENERATORS as G,
  GENERATOR_COUNT,
  type Modulator,
  type SoundFont,
  type Zone,
} from './soundfont.ts';

type Range = readonly [low: number, high: number];

/** A sample with all that a preset and its instrument say of it, for some keys and velocities. */
export interface FontRegion {
  readonly sample: FontSample;
  readonly keys: Range;
  readonly velocities: Range;
  /** By generator. */
  readonly values: readonly number[];
  readonly modulators: readonly Modulator[];
}

export const MAX_REGIONS = 4096;
/** Fonts are made for E-mu's sound cards, on which a zone's attenuation counts for this much of what it says. */
export const ATTENUATION_SCALE = 0.4;

/** About a millisecond, in timecents. */
const INSTANT = -12_000;
const TIMES = [
  G.modLfoDelay,
  G.vibLfoDelay,
  ...[G.modEnv, G.volEnv].flatMap((first) => [0, 1, 2, 3, 5].map((stage) => first + stage)),
];
const DEFAULTS = new Map<number, number>([
  ...TIMES.map((time) => [time, INSTANT] as const),
  [G.cutoff, 13_500],
  [G.scaleTuning, 100],
  [G.fixedKey, -1],
  [G.fixedVelocity, -1],
  [G.rootKey, -1],
]);

/** A preset adds to the other generators, and has no say in these. */
const INSTRUMENT_ONLY: readonly number[] = [
  G.startOffset,
  G.endOffset,
  G.loopStartOffset,
  G.loopEndOffset,
  G.startCoarseOffset,
  G.endCoarseOffset,
  G.loopStartCoarseOffset,
  G.loopEndCoarseOffset,
  G.fixedKey,
  G.fixedVelocity,
  G.loopMode,
  G.exclusiveClass,
  G.rootKey,
];

/** A first zone that names no member is global: it has what the others leave unsaid. */
function withGlobal<Member>(
  zones: readonly Zone[],
  generator: number,
  members: readonly Member[],
): (Zone & { member: Member })[] {
  const global = zones[0]?.generators.has(generator) ? undefined : zones[0];
  return zones.flatMap(({ generators, modulators }) => {
    const member = generators.has(generator) && members[(generators.get(generator) ?? 0) & 0xffff];
    if (!member) return [];
    return {
      member,
      generators: new Map([...(global?.generators ?? []), ...generators]),
      modulators: [...(global?.modulators ?? []), ...modulators],
    };
  });
}

function overlapOf(zones: readonly Zone[], generator: number): Range {
  const ranges = zones.map(({ generators }) => generators.get(generator) ?? 0x7f00);
  return [
    Math.max(...ranges.map((range) => range & 0xff)),
    Math.min(127, ...ranges.map((range) => (range >> 8) & 0xff)),
  ];
}

/** @throws {Error} past the limit on regions. */
export function regionsOf(font: SoundFont, preset: FontPreset): FontRegion[] {
  const regions: FontRegion[] = [];
  let pairs = 0;
  for (const outer of withGlobal(preset.zones, G.instrument, font.instruments)) {
    pairs += outer.member.zones.length;
    if (pairs > 16 * MAX_REGIONS || regions.length > MAX_REGIONS)
      throw new Error(`"${preset.name}" is over the limit of ${MAX_REGIONS} zones.`);
    for (const inner of withGlobal(outer.member.zones, G.sample, font.samples)) {
      const [keys, velocities] = [
        overlapOf([outer, inner], G.keyRange),
        overlapOf([outer, inner], G.velocityRange),
      ];
      if (keys[0] > keys[1] || velocities[0] > velocities[1] || inner.member.bytes.length === 0) continue;
      const values = Array.from({ length: GENERATOR_COUNT }, (_, number) => {
        const added = INSTRUMENT_ONLY.includes(number) ? 0 : (outer.generators.get(number) ?? 0);
        return (inner.generators.get(number) ?? DEFAULTS.get(number) ?? 0) + added;
      });
      const modulators = [
        ...overriding(DEFAULT_MODULATORS, inner.modulators),
        ...overriding(outer.modulators),
      ];
      regions.push({ sample: inner.member, keys, velocities, values, modulators });
    }
  }
  return regions;
}
