export interface Key {
  readonly source: string;
  readonly note: number;
  readonly velocity: number;
}

export interface VoiceListener {
  /** `taken` is true if the voice was sounding. */
  start(voice: number, key: Key, taken: boolean): void;
  stop(voice: number): void;
}

interface Voice {
  readonly index: number;
  key?: Key;
  sounding: boolean;
}

const isSameKey = (a: Key | undefined, b: Omit<Key, 'velocity'>): boolean =>
  a?.note === b.note && a.source === b.source;

/** Hands keys to voices as a polysynth does. A single voice goes back to the last key that is still down. */
export class VoiceAllocator {
  /** The voice that has been left alone the longest comes first. */
  #voices: Voice[];
  #down: Key[] = [];
  readonly #pedals = new Set<string>();
  readonly #listener: VoiceListener;

  constructor(count: number, listener: VoiceListener) {
    this.#voices = Array.from({ length: count }, (_, index) => ({ index, sounding: false }));
    this.#listener = listener;
  }

  get voices(): readonly Readonly<Voice>[] {
    return this.#voices;
  }

  press(key: Key): void {
    this.#down = [...this.#down.filter((other) => !isSameKey(other, key)), key];
    // The least is lost by cutting the same note, then the oldest tail, then a note that only the pedal holds.
    const voice =
      this.#voices.find((candidate) => isSameKey(candidate.key, key)) ??
      this.#voices.find(({ sounding }) => !sounding) ??
      this.#voices.find((candidate) => !this.#isDown(candidate)) ??
      this.#voices[0];
    if (voice) this.#start(voice, key);
  }

  release(source: string, note: number): void {
    this.#down = this.#down.filter((key) => !isSameKey(key, { source, note }));
    this.#settle();
  }

  pedal(source: string, isDown: boolean): void {
    if (isDown) this.#pedals.add(source);
    else this.#pedals.delete(source);
    this.#settle();
  }

  /** Lifts the keys and the pedal of one source, or of all. */
  releaseAll(source?: string): void {
    this.#down = this.#down.filter((key) => source !== undefined && key.source !== source);
    if (source === undefined) this.#pedals.clear();
    else this.#pedals.delete(source);
    this.#settle();
  }

  #isDown({ key }: Voice): boolean {
    return this.#down.some((other) => isSameKey(key, other));
  }

  #settle(): void {
    const fallback = this.#voices.length === 1 ? this.#down.at(-1) : undefined;
    for (const voice of this.#voices.filter((other) => other.sounding && !this.#isDown(other))) {
      if (fallback) this.#start(voice, fallback);
      else if (this.#pedals.size === 0) this.#stop(voice);
    }
  }

  #start(voice: Voice, key: Key): void {
    this.#listener.start(voice.index, key, voice.sounding);
    voice.key = key;
    this.#mark(voice, true);
  }

  #stop(voice: Voice): void {
    this.#listener.stop(voice.index);
    this.#mark(voice, false);
  }

  #mark(voice: Voice, sounding: boolean): void {
    voice.sounding = sounding;
    this.#voices = [...this.#voices.filter((other) => other !== voice), voice];
  }
}
