/** Runs in a page that has the player under lib/. */
export async function renderInPage(text: string) {
  const address = new URL('lib/player.js', location.href).href;
  const { renderPatch } = await import(address);
  const faults: string[] = [];
  const buffer = await renderPatch(text, { seconds: 2, onFault: ({ message }) => faults.push(message) });
  return { faults, samples: Array.from<number>(buffer.getChannelData(0)) };
}

export const peakOf = (samples: number[]) =>
  samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

export const peakDifference = (a: number[], b: number[]) => peakOf(a.map((sample, at) => sample - b[at]));
