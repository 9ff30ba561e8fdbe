/** A processor's name can be registered only once in a worklet. */
const loads = new WeakMap<BaseAudioContext, Map<string, Promise<void>>>();

async function addModule({ audioWorklet }: BaseAudioContext, source: string): Promise<void> {
  if (!audioWorklet) throw new Error('Sound needs a secure page: one served by https, or from localhost.');
  // A page that was opened from the disk has no origin, and Chromium then refuses a worklet from a blob.
  if (globalThis.location?.protocol === 'file:')
    return audioWorklet.addModule(`data:text/javascript;charset=utf-8,${encodeURIComponent(source)}`);
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    await audioWorklet.addModule(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Adds a script, given as text, to a context's worklet, unless that has it already. */
export function loadWorklet(context: BaseAudioContext, source: string): Promise<void> {
  const known = loads.get(context) ?? new Map<string, Promise<void>>();
  const loading = known.get(source) ?? addModule(context, source);
  loads.set(context, known.set(source, loading));
  loading.catch(() => known.delete(source));
  return loading;
}
