import { batch, computed, type ReadonlySignal, signal } from '@preact/signals';
import type { NodeType } from '../../../audio/define-node.ts';
import type { Engine } from '../../../audio/engine.ts';
import type { Services } from '../../../audio/host.ts';
import { createStandardizedContext, standardizedHost } from '../../../audio/hosts/standardized.ts';
import type { Status } from '../../../audio/node-type.ts';
import { createTransport, type TransportState } from '../../../audio/transport.ts';
import type { Patch } from '../../../graph/patch.ts';
import type { TypeLoader } from '../types/type-loader.ts';

/** The transport, as signals. */
export interface Playback {
  readonly state: ReadonlySignal<TransportState>;
  /** There while it plays. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  /** Why the patch or its last edit cannot be heard. */
  readonly failure: ReadonlySignal<Error | undefined>;
  /** The share of the audio thread's time that the patch takes. */
  readonly load: ReadonlySignal<number>;
  readonly dropouts: ReadonlySignal<number>;
  /** How many times `play` has been called. A song that is paused goes on at each. */
  readonly plays: ReadonlySignal<number>;
  statusOf(nodeId: string): ReadonlySignal<Status | undefined>;
  /** Call it from a click or a key press, or the browser holds the sound back. */
  play(): Promise<void>;
  /** The same, but a song that is paused stays so. */
  wake(): Promise<void>;
  stop(): void;
}

export function createPlayback(patch: Patch<NodeType>, typeLoader: TypeLoader, services: Services): Playback {
  const transport = createTransport({
    patch,
    host: { ...standardizedHost, ...services },
    createContext: createStandardizedContext,
  });
  const state = signal(transport.state);
  const engine = signal<Engine>();
  const failure = signal<Error>();
  const load = signal(0);
  const plays = signal(0);
  const dropouts = signal(0);
  const statuses = signal<Engine['statuses']>();
  /** Counts calls of `play` and `stop`, so that a `play` which had to wait gives way to a later call. */
  let requests = 0;

  transport.subscribe(() =>
    batch(() => {
      state.value = transport.state;
      engine.value = transport.engine;
      failure.value = transport.failure ?? transport.engine?.failure;
      load.value = transport.engine?.load ?? 0;
      dropouts.value = transport.engine?.dropouts ?? 0;
      statuses.value = transport.engine?.statuses;
    }),
  );

  async function wake(): Promise<void> {
    const request = ++requests;
    // All nodes should start together. One whose type cannot be fetched is reported, and the rest play.
    if (!typeLoader.isComplete) await Promise.allSettled([typeLoader.load()]);
    if (request === requests) await transport.play();
  }

  return {
    state,
    engine,
    failure,
    load,
    dropouts,
    statusOf: (nodeId) => computed(() => statuses.value?.get(nodeId)),
    plays,
    wake,
    play() {
      plays.value = plays.peek() + 1;
      return wake();
    },
    stop() {
      requests++;
      transport.stop();
    },
  };
}
