import { instrumentFor, type LibraryFile, readSubpatch } from '../../library/catalogue.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

/** The library's instruments are all levelled to -20 dB. */
const NOTE_POWER = 0.01;

const sounds = new Map<LibraryFile, TrackSound>();

const soundOf = (file: LibraryFile): TrackSound => ({
  name: file.name,
  moreInputs: (['bend', 'modulation', 'pressure'] as const).filter((port) => file.inputs.includes(port)),
  tail: 0.5,
  powerAt: () => NOTE_POWER,
  addTo: async (draft, id) => void draft.add(await readSubpatch(file, id)),
});

/** The library has one instrument for each program, whatever the bank. */
export const libraryBank: SoundBank = {
  overlaps: false,
  soundFor({ program, isDrums }) {
    const file = instrumentFor(program, isDrums);
    return sounds.set(file, sounds.get(file) ?? soundOf(file)).get(file);
  },
};
