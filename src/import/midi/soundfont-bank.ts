import { readSoundFont } from '../../../audio/files/soundfont/read.ts';
import { DRUM_BANK, type FontPreset, findPreset } from '../../../audio/files/soundfont/soundfont.ts';
import { writePresets } from '../../../audio/files/soundfont/write.ts';
import { messageOf } from '../../../common/errors.ts';
import { assetOfBytes } from '../../../graph/files/asset.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import type { SoundBank, TrackSound } from './sounds.ts';

/** What the nodes call the file. When the patch opens, it gets an id from its content. */
const FILE_ID = 'soundfont';

/** @throws {SvgError} if the file is no SoundFont. */
export async function soundFontBank(file: File): Promise<SoundBank> {
  const font = await file
    .arrayBuffer()
    .then((bytes) => readSoundFont(new Uint8Array(bytes)))
    .catch((error) => {
      throw new SvgError(`"${file.name}" cannot be used: ${messageOf(error)}.`);
    });
  const sounds = new Map<FontPreset, TrackSound>();
  const soundOf = ({ name, bank, program }: FontPreset): TrackSound => ({
    name,
    moreInputs: ['modulation', 'pressure'],
    addTo: (draft, id) =>
      void draft.add({ id, type: 'soundfont', label: name, params: { file: FILE_ID, bank, program } }),
  });
  return {
    tail: 1,
    gain: 2,
    soundFor({ bank, program, isDrums }) {
      const preset = findPreset(font, isDrums ? DRUM_BANK : bank, program);
      return preset && sounds.set(preset, sounds.get(preset) ?? soundOf(preset)).get(preset);
    },
    file: () => ({ ...assetOfBytes(writePresets(font, new Set(sounds.keys())), file.name), id: FILE_ID }),
  };
}
