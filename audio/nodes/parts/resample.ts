/** Zero crossings of the sinc on each side. */
const REACH = 12;

/** The same sound in `ratio` times as many samples, through a windowed sinc. */
export function resample(samples: Float32Array, ratio: number): Float32Array {
  if (ratio === 1) return samples;
  const band = Math.min(1, ratio);
  return Float32Array.from({ length: Math.max(1, Math.round(samples.length * ratio)) }, (_, index) => {
    const centre = index / ratio;
    let sum = 0;
    for (let at = Math.ceil(centre - REACH / band); at <= centre + REACH / band; at++) {
      const distance = (at - centre) * band;
      const sinc = distance === 0 ? 1 : Math.sin(Math.PI * distance) / (Math.PI * distance);
      sum += (samples[at] ?? 0) * sinc * (1 - (distance / REACH) ** 2) ** 3;
    }
    return sum * band;
  });
}
