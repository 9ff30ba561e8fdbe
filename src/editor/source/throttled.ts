/** The least time between two runs. Slow work gets longer, by what it last took. */
const MIN_PAUSE_MS = 60;
const PAUSE_PER_MS_OF_WORK = 5;

export interface Throttled {
  request(): void;
  /** Puts the work off until there has been no call for this long. */
  defer(milliseconds: number): void;
  flush(): void;
  cancel(): void;
}

/** Runs `work` soon after a request, and never so often that it slows a drag. */
export function throttled(work: () => void): Throttled {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = MIN_PAUSE_MS;
  const cancel = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const flush = (): void => {
    if (timer === undefined) return;
    cancel();
    const start = performance.now();
    work();
    pause = Math.max(MIN_PAUSE_MS, PAUSE_PER_MS_OF_WORK * (performance.now() - start));
  };
  const request = (): void => {
    timer ??= setTimeout(flush, pause);
  };
  return {
    request,
    defer(milliseconds) {
      cancel();
      timer = setTimeout(flush, milliseconds);
    },
    flush,
    cancel,
  };
}
