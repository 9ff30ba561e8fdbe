/** Frames whose energy is measured together: about 3 ms. */
const BLOCK = 128;
/** How many blocks before a hit it must stand out from: a cycle of a bass drum, and so the least between two hits. */
const MEMORY = 14;
/** Nothing 50 dB below the loudest moment is a hit. */
const FLOOR = 1e-5;
export const MAX_HITS = 128;

interface Rise {
  readonly frame: number;
  /** In decibels. */
  readonly size: number;
}

const known = new WeakMap<Float32Array, readonly Rise[]>();

/** By how many decibels each block stands above the loudest of those before it. */
function risesOf(samples: Float32Array, valueAt: (frame: number) => number): Float64Array {
  const energy = new Float64Array(Math.ceil(samples.length / BLOCK));
  for (let frame = 0; frame < samples.length; frame++) {
    const block = Math.floor(frame / BLOCK);
    energy[block] = (energy[block] ?? 0) + valueAt(frame) ** 2;
  }
  const floor = FLOOR * energy.reduce((most, each) => Math.max(most, each), 1e-12);
  return energy.map((here, block) => {
    // A hit may begin late in a block, so the next counts too.
    const now = Math.max(here, energy[block + 1] ?? 0);
    return 10 * Math.log10(now / Math.max(floor, ...energy.subarray(Math.max(0, block - MEMORY), block)));
  });
}

function allRises(samples: Float32Array): readonly Rise[] {
  const sampleAt = (frame: number): number => samples[frame] ?? 0;
  // The curve of the wave stresses the treble, so that a hi-hat is found over the tail of a kick.
  const curveAt = (frame: number): number => sampleAt(frame) - 2 * sampleAt(frame - 1) + sampleAt(frame - 2);
  const [whole, treble] = [risesOf(samples, sampleAt), risesOf(samples, curveAt)];
  const sizes = whole.map((size, block) => Math.max(size, treble[block] ?? 0));
  const rises: Rise[] = [];
  sizes.forEach((size, block) => {
    const isPeak = sizes
      .subarray(Math.max(0, block - MEMORY), block + MEMORY)
      .every((other) => other <= size);
    if (size <= 0 || !isPeak || block * BLOCK - (rises.at(-1)?.frame ?? -Infinity) < MEMORY * BLOCK) return;
    // The slice begins just ahead of the first frame that is an eighth as high as the attack.
    const valueAt = size === whole[block] ? sampleAt : curveAt;
    const attack = Array.from({ length: 2 * BLOCK }, (_, offset) =>
      Math.abs(valueAt(block * BLOCK + offset)),
    );
    const highest = Math.max(...attack);
    const onset = block * BLOCK + attack.findIndex((height) => height >= highest / 8);
    rises.push({ frame: Math.max(0, onset - BLOCK / 4), size });
  });
  return rises;
}

/** The frames at which slices begin: the start of the sound, or each hit. `sensitivity` is from 0 to 1. */
export function findHits(samples: Float32Array, sensitivity: number): number[] {
  const rises = known.get(samples) ?? allRises(samples);
  known.set(samples, rises);
  const least = 3 * 8 ** (1 - sensitivity);
  const strongest = rises
    .filter(({ size }) => size >= least)
    .sort((a, b) => b.size - a.size)
    .slice(0, MAX_HITS);
  return strongest.length > 0 ? strongest.map(({ frame }) => frame).sort((a, b) => a - b) : [0];
}
