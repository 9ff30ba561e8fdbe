const WINDOW_FRAMES = 48_000 / 8;
const FLOOR = 1e-5;

function decibels(samples: Float32Array) {
  const power = samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
  return Math.round(200 * Math.log10(Math.max(FLOOR, Math.sqrt(power)))) / 10;
}

/**
 * For each type that the frozen patch lets through in turn: the level on the left, on the right, and of
 * the left's slope, which rises with pitch and brightness. All are in dB.
 */
export function measureWindows(text: string, channels: Float32Array[]): Record<string, number[]> {
  const windows = [...text.matchAll(/<g id="([\w-]+)-window"[^>]*== (\d+)/g)];
  return Object.fromEntries(
    windows.map(([, type, place]) => {
      // The edges are left out, as the window's own are not part of the sound.
      const start = Number(place) * WINDOW_FRAMES + 8;
      const [left, right] = channels.map((samples) => samples.subarray(start, start + WINDOW_FRAMES - 16));
      const slope = left.subarray(1).map((sample, at) => sample - left[at]);
      return [type, [left, right, slope].map(decibels)];
    }),
  );
}
