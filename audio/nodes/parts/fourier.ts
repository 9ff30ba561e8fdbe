export interface Complex {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export const zeros = (length: number): Complex => ({
  real: new Float64Array(length),
  imaginary: new Float64Array(length),
});

/** The fast Fourier transform of a power of two of points, unscaled: -1 gives a spectrum, and 1 a wave. */
export function fourier(input: Complex, direction: 1 | -1): Complex {
  const { length } = input.real;
  const half = length / 2;
  let from = { real: input.real.slice(), imaginary: input.imaginary.slice() };
  let to = zeros(length) as typeof from;
  // Stockham's order needs no shuffle: each pass joins pairs of transforms of `span` points.
  for (let span = 1; span < length; span *= 2) {
    for (let bin = 0; bin < span; bin++) {
      const angle = (direction * Math.PI * bin) / span;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (let at = bin; at < half; at += span) {
        const oddReal = cos * (from.real[at + half] ?? 0) - sin * (from.imaginary[at + half] ?? 0);
        const oddImaginary = sin * (from.real[at + half] ?? 0) + cos * (from.imaginary[at + half] ?? 0);
        const target = 2 * at - bin;
        to.real[target] = (from.real[at] ?? 0) + oddReal;
        to.real[target + span] = (from.real[at] ?? 0) - oddReal;
        to.imaginary[target] = (from.imaginary[at] ?? 0) + oddImaginary;
        to.imaginary[target + span] = (from.imaginary[at] ?? 0) - oddImaginary;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}
