// A SoundFont 2 file: presets are made of instruments, and instruments of samples, each by a list of zones.

/** The generators that are played, by their numbers in the specification. A generator is one setting of a zone. */
export const GENERATORS = {
  startOffset: 0,
  endOffset: 1,
  loopStartOffset: 2,
  loopEndOffset: 3,
  startCoarseOffset: 4,
  modLfoToPitch: 5,
  vibLfoToPitch: 6,
  modEnvToPitch: 7,
  cutoff: 8,
  resonance: 9,
  modLfoToCutoff: 10,
  modEnvToCutoff: 11,
  endCoarseOffset: 12,
  modLfoToVolume: 13,
  pan: 17,
  modLfoDelay: 21,
  modLfoFrequency: 22,
  vibLfoDelay: 23,
  vibLfoFrequency: 24,
  /** Each envelope has eight in a row: delay, attack, hold, decay, sustain, release, and what the key does to hold and decay. */
  modEnv: 25,
  volEnv: 33,
  instrument: 41,
  keyRange: 43,
  velocityRange: 44,
  loopStartCoarseOffset: 45,
  fixedKey: 46,
  fixedVelocity: 47,
  attenuation: 48,
  loopEndCoarseOffset: 50,
  coarseTune: 51,
  fineTune: 52,
  sample: 53,
  loopMode: 54,
  scaleTuning: 56,
  exclusiveClass: 57,
  rootKey: 58,
} as const;

export const GENERATOR_COUNT = 61;
export const DRUM_BANK = 128;

/** Adds `amount`, scaled by two sources such as the velocity, to a generator. */
export interface Modulator {
  readonly source: number;
  readonly target: number;
  readonly amount: number;
  readonly secondSource: number;
  readonly transform: number;
}

export interface Zone {
  readonly generators: ReadonlyMap<number, number>;
  readonly modulators: readonly Modulator[];
}

export interface FontInstrument {
  readonly name: string;
  readonly zones: readonly Zone[];
}

export interface FontPreset extends FontInstrument {
  readonly bank: number;
  readonly program: number;
}

export interface FontSample {
  readonly name: string;
  /** 16-bit, little-endian. */
  readonly bytes: Uint8Array;
  /** In frames from its start. */
  readonly loopStart: number;
  readonly loopEnd: number;
  readonly sampleRate: number;
  readonly rootKey: number;
  /** In cents. */
  readonly correction: number;
}

export interface SoundFont {
  /** Its INFO list as it stands, with its name and its copyright. */
  readonly info: Uint8Array;
  readonly presets: readonly FontPreset[];
  readonly instruments: readonly FontInstrument[];
  readonly samples: readonly FontSample[];
}

/** As General MIDI players do, it falls back on the same program in bank 0, or on the standard drum kit. */
export function findPreset({ presets }: SoundFont, bank: number, program: number): FontPreset | undefined {
  const at = (wantedBank: number, wanted: number): FontPreset | undefined =>
    presets.find((preset) => preset.bank === wantedBank && preset.program === wanted);
  return at(bank, program) ?? (bank === DRUM_BANK ? at(DRUM_BANK, 0) : at(0, program));
}
