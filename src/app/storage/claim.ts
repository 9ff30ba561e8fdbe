/** After a reload, the old page may hold its claim for a moment longer. */
const PATIENCE_MS = 400;

/**
 * Takes a Web Lock on `name` for this tab, until the function that it returns is called or the tab dies.
 * Returns nothing if another tab has it, or if the browser has no locks.
 */
export function claim(name: string): Promise<(() => void) | undefined> {
  return new Promise((resolve) => {
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    const request = async (): Promise<void> =>
      navigator.locks.request(`inkpatch ${name}`, { signal: AbortSignal.timeout(PATIENCE_MS) }, hold);
    request().catch(() => resolve(undefined));
  });
}

/** Gives a test of whether some tab has a name now. */
export async function claimed(): Promise<(name: string) => boolean> {
  const state = await navigator.locks?.query().catch(() => undefined);
  return (name) => state?.held?.some((lock) => lock.name === `inkpatch ${name}`) ?? false;
}
