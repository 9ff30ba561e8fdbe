import type { Asset } from '../../../graph/files/asset.ts';
import type { Draft } from '../draft.ts';
import type { MidiProgram } from './part-needs.ts';

/** Something that plays notes, from the library or from a SoundFont. */
export interface TrackSound {
  readonly name: string;
  /** Those that it has beside `pitch`, `gate` and `velocity`, each named as the track's output for it is. */
  readonly moreInputs: readonly ('bend' | 'modulation' | 'pressure')[];
  /** Seconds for which a note is heard after its key is up. */
  readonly tail: number;
  /** The mean square of a note's start, at full velocity. */
  powerAt(key: number): number;
  addTo(draft: Draft, id: string): Promise<void> | void;
}

export interface SoundBank {
  /** Gives the same object for the same sound, or nothing if it has none for the program. */
  soundFor(program: MidiProgram): TrackSound | undefined;
  /** Whether a note rings on when its key is struck again. */
  readonly overlaps: boolean;
  /** What the sounds that were added need embedded. */
  file?(): Asset;
}
