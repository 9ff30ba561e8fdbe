// The patcher's side of the timeline, whose code is fetched only for a patch that is a song.
import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { ComponentType } from 'preact';
import type { PortRef } from '../../graph/node.ts';
import type { Workbench } from './workbench.ts';

export interface TimelineFeature {
  readonly Pane: ComponentType;
  /** Opens the list of instruments for a new track. */
  offerTracks(): void;
  automate(knob: PortRef): void;
  dispose(): void;
}

export class TimelineLoader {
  /** It is there once it has been fetched. */
  readonly feature = signal<TimelineFeature>();
  readonly hasSong: ReadonlySignal<boolean>;
  readonly isShown: ReadonlySignal<boolean>;
  /** What the user has asked for, for this patch. Without that, it shows if the patch is a song. */
  readonly #wish = signal<boolean>();
  readonly #bench: () => Workbench;
  #loading: Promise<TimelineFeature> | undefined;

  constructor(bench: () => Workbench) {
    this.#bench = bench;
    this.hasSong = computed(() => {
      bench().scene.nodes.value;
      return [...bench().patch.nodes.values()].some(({ spec }) => spec.songRole);
    });
    this.isShown = computed(() => this.#wish.value ?? this.hasSong.value);
  }

  /** Fetches it whenever it should show, for as long as the patcher is drawn. Returns a function that stops. */
  follow(): () => void {
    return effect(() => {
      if (this.isShown.value) this.#bench().editor.attempt(() => this.#load());
    });
  }

  /** Whether the user opened it, and not the opening of a song. */
  get isAskedFor(): boolean {
    return this.#wish.peek() === true;
  }

  /** With no argument, it goes by the patch again. */
  show(isShown?: boolean): void {
    this.#wish.value = isShown;
  }

  async open(): Promise<TimelineFeature> {
    this.show(true);
    const [feature] = await Promise.all([
      this.#load(),
      this.#bench().typeLoader.load(['song', 'track', 'automation', 'audio-track']),
    ]);
    return feature;
  }

  dispose(): void {
    this.#loading?.then(
      (feature) => feature.dispose(),
      () => undefined,
    );
  }

  #load(): Promise<TimelineFeature> {
    this.#loading ??= import('../timeline/index.tsx').then(
      ({ createTimeline }) => {
        this.feature.value = createTimeline(this.#bench());
        return this.feature.value;
      },
      (cause) => {
        this.#loading = undefined;
        throw new Error('The timeline could not be fetched.', { cause });
      },
    );
    return this.#loading;
  }
}
