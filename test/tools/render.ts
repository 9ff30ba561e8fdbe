interface Job {
  text: string;
  seconds: number;
  sampleRate?: number;
}

/** The samples come back as a data URL, which is far quicker than as a list of numbers. */
async function inPage({ text, ...options }: Job) {
  const { renderPatch } = await import(new URL('lib/player.js', location.href).href);
  const faults: string[] = [];
  const buffer = await renderPatch(text, { ...options, onFault: ({ message }) => faults.push(message) });
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([buffer.getChannelData(0)]));
  await new Promise((loaded) => reader.addEventListener('load', loaded));
  return { faults, url: String(reader.result) };
}

/** Renders in a page, of either driver, that has the player under lib/. */
export async function renderIn(
  page: { evaluate(work: typeof inPage, job: Job): ReturnType<typeof inPage> },
  job: Job,
) {
  const { faults, url } = await page.evaluate(inPage, job);
  return {
    faults,
    samples: new Float32Array(Uint8Array.from(Buffer.from(url.split(',')[1], 'base64')).buffer),
  };
}

export const peakOf = (samples: Float32Array) =>
  samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

export const peakDifference = (a: Float32Array, b: Float32Array) =>
  peakOf(a.map((sample, at) => sample - b[at]));
