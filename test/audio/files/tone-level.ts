/** The amplitude at one frequency between 0.1 s and 0.4 s, where every test tone is steady. */
export function toneLevel(samples: ArrayLike<number>, sampleRate: number, frequency: number) {
  const [start, end] = [Math.round(0.1 * sampleRate), Math.round(0.4 * sampleRate)];
  let [real, imaginary] = [0, 0];
  for (let at = start; at < end; at++) {
    const phase = (2 * Math.PI * frequency * at) / sampleRate;
    real += samples[at] * Math.cos(phase);
    imaginary += samples[at] * Math.sin(phase);
  }
  return (2 * Math.hypot(real, imaginary)) / (end - start);
}
