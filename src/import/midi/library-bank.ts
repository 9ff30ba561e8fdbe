import { instrumentFor, type LibraryFile, readSubpatch } from '../../library/catalogue.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

const sounds = new Map<LibraryFile, TrackSound>();

const soundOf = (file: LibraryFile): TrackSound => ({
  name: file.name,
  moreInputs: (['modulation', 'pressure'] as const).filter((port) => file.inputs.includes(port)),
  tail: 0.5,
  addTo: async (draft, id) => void draft.add(await readSubpatch(file, id)),
});

/** The library has one instrument for each program, whatever the bank. */
export const libraryBank: SoundBank = {
  overlaps: false,
  gain: 1.2,
  soundFor({ program, isDrums }) {
    const file = instrumentFor(program, isDrums);
    return sounds.set(file, sounds.get(file) ?? soundOf(file)).get(file);
  },
};
