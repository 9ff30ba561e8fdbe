import type { Engine } from '../../audio/engine.ts';
import { eachFrame } from './dom.ts';
import type { Instrument } from './instrument.ts';

export interface LivePart {
  /** A parameter has changed. */
  update(): void;
  /** The sound has started or stopped. Returns what to call on each frame, if anything. */
  watch(engine: Engine | undefined): (() => void) | undefined;
}

/** Keeps parts in step with the instrument's parameters and its sound, until `signal` aborts. */
export function keepAlive(instrument: Instrument, parts: readonly LivePart[], signal: AbortSignal): void {
  let frames: AbortController | undefined;
  const unsubscribe = instrument.patch.subscribe(() => {
    for (const part of parts) part.update();
  });
  const unwatch = instrument.watchEngine((engine) => {
    frames?.abort();
    frames = new AbortController();
    const moving = parts.flatMap((part) => part.watch(engine) ?? []);
    if (moving.length === 0) return;
    eachFrame(() => {
      for (const draw of moving) draw();
    }, frames.signal);
  });
  signal.addEventListener('abort', () => {
    frames?.abort();
    unsubscribe();
    unwatch();
  });
}
