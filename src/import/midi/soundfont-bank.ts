import { readSoundFont } from '../../../audio/files/soundfont/read.ts';
import { regionsOf } from '../../../audio/files/soundfont/regions.ts';
import {
  DRUM_BANK,
  type FontPreset,
  findPreset,
  GENERATORS,
  type SoundFont,
} from '../../../audio/files/soundfont/soundfont.ts';
import { writePresets } from '../../../audio/files/soundfont/write.ts';
import { messageOf } from '../../../common/errors.ts';
import { assetOfBytes } from '../../../graph/files/asset.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

/** What the nodes call the file. When the patch opens, it gets an id from its content. */
const FILE_ID = 'soundfont';

const RELEASE = GENERATORS.volEnv + 5;
/** A release falls by 96 dB. At this share of it, a note can be cut off unnoticed. */
const HEARD_SHARE = 0.5;
const LONGEST_TAIL = 2;

function tailOf(font: SoundFont, preset: FontPreset): number {
  try {
    const timecents = Math.max(...regionsOf(font, preset).map(({ values }) => values[RELEASE] ?? 0));
    return Math.min(LONGEST_TAIL, HEARD_SHARE * 2 ** (timecents / 1200));
  } catch (error) {
    throw new SvgError(`The SoundFont cannot be used: ${messageOf(error)}`);
  }
}

/** @throws {SvgError} if the file is no SoundFont. */
export async function soundFontBank(file: File): Promise<SoundBank> {
  const font = await file
    .arrayBuffer()
    .then((bytes) => readSoundFont(new Uint8Array(bytes)))
    .catch((error) => {
      throw new SvgError(`"${file.name}" cannot be used: ${messageOf(error)}.`);
    });
  const sounds = new Map<FontPreset, TrackSound>();
  const soundOf = ({ name, bank, program }: FontPreset, tail: number): TrackSound => ({
    name,
    moreInputs: ['modulation', 'pressure'],
    tail,
    addTo: (draft, id) =>
      void draft.add({ id, type: 'soundfont', label: name, params: { file: FILE_ID, bank, program } }),
  });
  return {
    overlaps: true,
    gain: 2,
    soundFor({ bank, program, isDrums }) {
      const preset = findPreset(font, isDrums ? DRUM_BANK : bank, program);
      return (
        preset && sounds.set(preset, sounds.get(preset) ?? soundOf(preset, tailOf(font, preset))).get(preset)
      );
    },
    file: () => ({ ...assetOfBytes(writePresets(font, new Set(sounds.keys())), file.name), id: FILE_ID }),
  };
}
