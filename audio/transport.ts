import { asError } from '../common/errors.ts';
import type { Patch } from '../graph/patch.ts';
import { approach, FADE_SECONDS } from './binding/timing.ts';
import { createEngine } from './create-engine.ts';
import type { Engine } from './engine.ts';
import type { AudioHost } from './host.ts';
import { closeContext } from './hosts/close-context.ts';
import type { NodeType } from './node-type.ts';

export type TransportState = 'stopped' | 'starting' | 'playing';

/** Play and Stop for one patch. It holds no audio context of its own while stopped. */
export interface Transport {
  readonly state: TransportState;
  /** There from the call of `play` until that of `stop`. */
  readonly engine: Engine | undefined;
  /** Why the last `play` failed, if it did. */
  readonly failure: Error | undefined;
  /** Call it from a click or a key press, or the browser holds the sound back. It never rejects. */
  play(): Promise<void>;
  stop(): void;
  /** Hears of changes to its own fields, and of all that the engine's listeners hear. */
  subscribe(listener: () => void): () => void;
}

export type TransportOptions = { readonly patch: Patch<NodeType>; readonly host: AudioHost } & (
  | {
      /** Called on each Play. Stop closes what it gave. */
      createContext(): AudioContext;
    }
  | {
      /** A node of the caller's own context, which Stop leaves open. */
      readonly destination: AudioNode;
    }
);

interface Run {
  readonly context: AudioContext;
  readonly engine: Engine;
  readonly fader: GainNode;
}

/** Long enough for the fade to have left the sound card's buffers. */
export const CLOSE_MS = 150;

export function createTransport(options: TransportOptions): Transport {
  const { patch, host } = options;
  const given = 'destination' in options;
  const listeners = new Set<() => void>();
  let run: Run | undefined;
  let started = Promise.resolve();
  let state: TransportState = 'stopped';
  let failure: Error | undefined;

  const notify = (): void => {
    for (const listener of [...listeners]) listener();
  };

  const start = async (): Promise<void> => {
    const destination = given ? options.destination : options.createContext().destination;
    const context = destination.context as AudioContext;
    const engine = createEngine({ context, patch, host });
    const fader = context.createGain();
    engine.output.connect(fader).connect(destination);
    engine.subscribe(notify);
    run = { context, engine, fader };
    state = 'starting';
    failure = undefined;
    notify();
    try {
      await Promise.all([context.resume(), engine.settled()]);
    } catch (error) {
      if (run?.engine === engine) throw error;
    }
    if (run?.engine !== engine) return;
    state = 'playing';
    notify();
  };

  /** The browser may have refused the first start, or suspended the context since, as for a phone call. */
  const resume = async ({ context, engine }: Run): Promise<void> => {
    await Promise.all([context.resume(), started]).catch((error) => {
      if (run?.engine === engine) throw error;
    });
  };

  const stop = (): void => {
    if (run) fadeOut(run, !given);
    run = undefined;
    state = 'stopped';
    notify();
  };

  return {
    get state() {
      return state;
    },
    get engine() {
      return run?.engine;
    },
    get failure() {
      return failure;
    },
    play() {
      started = (run ? resume(run) : start()).catch((error) => {
        failure = asError(error);
        stop();
      });
      return started;
    },
    stop,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function fadeOut({ context, engine, fader }: Run, closes: boolean): void {
  approach(fader.gain, 0, FADE_SECONDS, context.currentTime);
  setTimeout(() => {
    engine.dispose();
    fader.disconnect();
    if (closes) void closeContext(context);
  }, CLOSE_MS);
}
