/** Adds a script, given as text, to a context's worklet. */
export async function loadWorklet({ audioWorklet }: BaseAudioContext, source: string): Promise<void> {
  if (!audioWorklet) throw new Error('Sound needs a secure page: one served by https, or from localhost.');
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    await audioWorklet.addModule(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}
