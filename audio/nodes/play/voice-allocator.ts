import type { MidiSource } from './midi.ts';

export interface HeldKey extends MidiSource {
  readonly note: number;
  readonly velocity: number;
}

export interface VoiceListener {
  /** `taken` is true if the voice was sounding. */
  start(voice: number, key: HeldKey, taken: boolean): void;
  stop(voice: number): void;
  /** Whether a pedal holds a key's note. */
  isSustained(key: HeldKey): boolean;
}

interface Voice {
  readonly index: number;
  key?: HeldKey;
  sounding: boolean;
}

const isSameKey = (a: HeldKey | undefined, b: HeldKey): boolean =>
  a?.note === b.note && a.device === b.device && a.channel === b.channel;

/** Hands keys to voices as a polysynth does. A single voice goes back to the last key that is still down. */
export class VoiceAllocator {
  /** The voice that has been left alone the longest comes first. */
  #voices: Voice[];
  #down: HeldKey[] = [];
  readonly #listener: VoiceListener;

  constructor(count: number, listener: VoiceListener) {
    this.#voices = Array.from({ length: count }, (_, index) => ({ index, sounding: false }));
    this.#listener = listener;
  }

  get voices(): readonly Readonly<Voice>[] {
    return this.#voices;
  }

  press(key: HeldKey): void {
    this.#down = [...this.#down.filter((other) => !isSameKey(other, key)), key];
    // The least is lost by cutting the same note, then the oldest tail, then a note that only the pedal holds.
    const voice =
      this.#voices.find((candidate) => isSameKey(candidate.key, key)) ??
      this.#voices.find(({ sounding }) => !sounding) ??
      this.#voices.find((candidate) => !this.#isDown(candidate)) ??
      this.#voices[0];
    if (voice) this.#start(voice, key);
  }

  /** Lifts keys. Their notes go on if a pedal holds them. */
  release(matches: (key: HeldKey) => boolean): void {
    this.#down = this.#down.filter((key) => !matches(key));
    this.settle();
  }

  /** Ends notes, whatever holds them. */
  silence(matches: (key: HeldKey) => boolean): void {
    this.release(matches);
    for (const voice of this.#voices)
      if (voice.sounding && voice.key && matches(voice.key)) this.#stop(voice);
  }

  /** Ends the notes that neither a key nor a pedal holds. Call it when a pedal has moved. */
  settle(): void {
    const fallback = this.#voices.length === 1 ? this.#down.at(-1) : undefined;
    for (const voice of this.#voices.filter((other) => other.sounding && !this.#isDown(other))) {
      if (fallback) this.#start(voice, fallback);
      else if (!(voice.key && this.#listener.isSustained(voice.key))) this.#stop(voice);
    }
  }

  #isDown({ key }: Voice): boolean {
    return this.#down.some((other) => isSameKey(key, other));
  }

  #start(voice: Voice, key: HeldKey): void {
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
