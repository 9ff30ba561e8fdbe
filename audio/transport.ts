import type { Engine } from './engine.ts';

export type TransportState = 'stopped' | 'starting' | 'playing';

/** Play and Stop for one patch. It holds no audio context while stopped. */
export interface Transport {
  readonly state: TransportState;
  /** There from the call of `play` until that of `stop`. */
  readonly engine: Engine | undefined;
  /** Why the last `play` failed, if it did. */
  readonly failure: Error | undefined;
  /** Call it from a click or a key press, or the browser holds the sound back. */
  play(): Promise<void>;
  stop(): void;
  /** Hears of changes to its own fields, and of all that the engine's listeners hear. */
  subscribe(listener: () => void): () => void;
}
