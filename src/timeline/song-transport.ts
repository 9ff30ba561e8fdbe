import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import type { Engine } from '../../audio/engine.ts';
import { type SongRemote, songRemote } from '../../audio/nodes/song/song-remote.ts';
import type { Arrangement } from '../../graph/song/arrangement.ts';
import type { Playback } from '../patcher/play/sound.ts';

/** A timer and not animation frames, which stop while the tab is hidden and a take goes on. */
const POLL_MS = 50;

/**
 * Where the song is, and whether it moves. The app's Play and Stop start and end all sound. Pausing
 * only holds the song, so that tails ring out and instruments can be played.
 */
export class SongTransport {
  readonly position = signal(0);
  readonly metronome = signal(false);
  /** It plays on past the end of the song. */
  readonly endless = signal(false);
  readonly isPlaying: ReadonlySignal<boolean>;
  readonly remote: ReadonlySignal<SongRemote | undefined>;
  readonly dispose: () => void;
  readonly #sound: Playback;
  readonly #arrangement: ReadonlySignal<Arrangement>;
  readonly #isPaused = signal(false);
  /** Where Stop goes back to. */
  #home = 0;
  #countIn = 0;
  /** The song has run to its end, and waits there so that a fade stays down. */
  #isAtEnd = false;

  constructor(sound: Playback, arrangement: ReadonlySignal<Arrangement>) {
    this.#sound = sound;
    this.#arrangement = arrangement;
    // Until its type is fetched, a song is not in the engine and hears nothing.
    const songId = computed(() => {
      const { song } = arrangement.value;
      return song?.spec.engine === 'modular' ? song.id : undefined;
    });
    this.remote = computed(() =>
      sound.engine.value && songId.value ? songRemote(sound.engine.value, songId.value) : undefined,
    );
    this.isPlaying = computed(() => this.remote.value !== undefined && !this.#isPaused.value);
    let plays = sound.plays.peek();
    const stops = [
      effect(() => this.#follow(this.remote.value)),
      effect(() => {
        if (sound.plays.value !== plays) untracked(() => this.#resume());
        plays = sound.plays.value;
      }),
    ];
    this.dispose = () => {
      for (const stop of stops) stop();
    };
  }

  /** `countIn` is the beats that the metronome counts first. */
  start(countIn = 0): void {
    this.#countIn = countIn;
    void this.#sound.play();
  }

  pause(): void {
    const remote = this.remote.peek();
    // The last reading may be a twentieth of a second old, and the song goes on from this one.
    this.position.value = this.#movingBeat(remote) ?? this.position.peek();
    this.#isPaused.value = true;
    remote?.send('pause', true);
  }

  toggle(): void {
    if (this.isPlaying.peek()) this.pause();
    else this.start();
  }

  seek(beat: number): void {
    this.position.value = this.#home = Math.max(0, beat);
    this.#locate();
  }

  /** Starts the sound with the song held, so that a note can be heard. */
  async wake(): Promise<Engine | undefined> {
    if (!this.#sound.engine.peek()) {
      this.#isPaused.value = true;
      await this.#sound.wake();
    }
    return this.#sound.engine.peek();
  }

  #resume(): void {
    if (this.isPlaying.peek()) return;
    const { end, song } = this.#arrangement.peek();
    const last = Math.max(end, song?.params.loop ? Number(song.params['loop-end']) : 0);
    if (end > 0 && this.position.peek() >= last && !this.endless.peek()) this.position.value = this.#home = 0;
    this.#isPaused.value = false;
    this.#locate();
  }

  #locate(): void {
    const remote = this.remote.peek();
    if (!remote) return;
    remote.send('count-in', this.#countIn);
    remote.send('seek', this.position.peek());
    remote.send('pause', this.#isPaused.peek());
    this.#countIn = 0;
    this.#isAtEnd = false;
  }

  #follow(remote: SongRemote | undefined): (() => void) | undefined {
    if (!remote) return undefined;
    let stopSending: (() => void) | undefined;
    // A song that has only just been added reaches the engine once the edit in hand is over.
    queueMicrotask(() => {
      if (this.remote.peek() !== remote) return;
      stopSending = effect(() => {
        remote.send('metronome', this.metronome.value);
        remote.send('endless', this.endless.value);
      });
      this.#locate();
    });
    const timer = setInterval(() => this.#read(remote), POLL_MS);
    return () => {
      clearInterval(timer);
      stopSending?.();
      this.position.value = this.#home;
    };
  }

  /** The engine is not asked while the song stands still. */
  #movingBeat(remote: SongRemote | undefined): number | undefined {
    return this.#isAtEnd || this.#isPaused.peek() ? undefined : remote?.beat();
  }

  #read(remote: SongRemote): void {
    const beat = this.#movingBeat(remote);
    if (beat === undefined) return;
    this.#isAtEnd = remote.hasEnded();
    batch(() => {
      this.position.value = this.#isAtEnd ? this.#home : beat;
      if (this.#isAtEnd) this.pause();
    });
  }
}
