/** Runs in a page that has the player under lib/. */
export async function renderInPage({ text, seconds }: { text: string; seconds: number }) {
  const address = new URL('lib/player.js', location.href).href;
  const { renderPatch } = await import(address);
  const faults: string[] = [];
  const buffer = await renderPatch(text, { seconds, sampleRate: 48_000, onFault: ({ message }) => faults.push(message) });
  return { faults, samples: Array.from<number>(buffer.getChannelData(0)) };
}

export const peakOf = (samples: number[]) =>
  samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

export const peakDifference = (a: number[], b: number[]) => peakOf(a.map((sample, at) => sample - b[at]));
