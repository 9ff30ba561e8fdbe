import { IMPORTERS, type Importer } from '../../graph/files/importers.ts';

export interface ImportOptions {
  /** Hears of each thing that could not be carried over, in a sentence. */
  warn(text: string): void;
  /** Gives a MIDI file's tracks its sounds, in place of the library's. */
  readonly soundfont?: File;
}

const MIDI_EXTENSIONS = ['.mid', '.midi', '.kar', '.rmi', '.smf'];

/** All that the app and the command line read. These two need the node types, so `graph` cannot list them. */
export const allImporters = (options: ImportOptions): Importer[] => [
  {
    name: 'MIDI file',
    extensions: MIDI_EXTENSIONS,
    recognizes: ({ start }) => /^(MThd|RIFF.{1,4}RMID)/s.test(start),
    convert: async (file) => (await import('./midi/convert.ts')).convertMidi(file.bytes(), options),
  },
  {
    name: 'NoiseCraft patch',
    extensions: ['.ncft'],
    // JSON, in UTF-8 or UTF-16.
    recognizes: ({ start }) => /^[\s\0\uFEFF\uFFFD]*\{/.test(start),
    convert: async (file) =>
      (await import('./noisecraft/convert.ts')).convertNoiseCraft(file.bytes(), options),
  },
  ...IMPORTERS,
];

/** Of the files that open as patches, and are never written back to. */
export const IMPORTED_EXTENSIONS = allImporters({ warn() {} })
  .flatMap(({ extensions }) => extensions)
  .filter((extension) => extension !== '.svg');

const extensionOf = (name: string): string => /[.][^.]*$/.exec(name)?.[0].toLowerCase() ?? '';

export const isMidiName = (name: string): boolean => MIDI_EXTENSIONS.includes(extensionOf(name));
export const isImportedName = (name: string): boolean => IMPORTED_EXTENSIONS.includes(extensionOf(name));
