import { viewOf } from '../../../audio/files/pcm.ts';
import { readSoundFont } from '../../../audio/files/soundfont/read.ts';
import { ATTENUATION_SCALE, type FontRegion, regionsOf } from '../../../audio/files/soundfont/regions.ts';
import {
  DRUM_BANK,
  type FontPreset,
  findPreset,
  GENERATORS,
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
/** About a third of a second. */
const MEASURED_FRAMES = 2 ** 14;
const USUAL_VELOCITY = 100;

/** The mean square of the start of its sample, on each side of the middle. */
function powerOf({ sample, values }: FontRegion): number {
  const [data, frames] = [viewOf(sample.bytes), Math.min(sample.bytes.length >> 1, MEASURED_FRAMES)];
  let sum = 0;
  for (let frame = 0; frame < frames; frame++) sum += (data.getInt16(2 * frame, true) / 2 ** 15) ** 2;
  const centibels = Math.max(0, values[GENERATORS.attenuation] ?? 0) * ATTENUATION_SCALE;
  return (sum / (frames || 1) / 2) * 10 ** (-centibels / 100);
}

function soundOf({ name, bank, program }: FontPreset, regions: readonly FontRegion[]): TrackSound {
  const release = Math.max(...regions.map(({ values }) => values[RELEASE] ?? 0));
  const powers = new Float64Array(128);
  for (const region of regions) {
    const { keys, velocities } = region;
    const power = velocities[0] <= USUAL_VELOCITY && USUAL_VELOCITY <= velocities[1] ? powerOf(region) : 0;
    for (let key = keys[0]; key <= keys[1]; key++) powers[key] = (powers[key] ?? 0) + power;
  }
  return {
    name,
    moreInputs: ['modulation', 'pressure'],
    tail: Math.min(LONGEST_TAIL, HEARD_SHARE * 2 ** (release / 1200)),
    powerAt: (key) => powers[key] ?? 0,
    addTo: (draft, id) =>
      void draft.add({ id, type: 'soundfont', label: name, params: { file: FILE_ID, bank, program } }),
  };
}

/** @throws {SvgError} if the file is no SoundFont, as does `soundFor` if a preset is over a limit. */
export async function soundFontBank(file: File): Promise<SoundBank> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  function reading<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw new SvgError(`"${file.name}" cannot be used: ${messageOf(error).replace(/\.?$/, '.')}`);
    }
  }
  const font = reading(() => readSoundFont(bytes));
  const sounds = new Map<FontPreset, TrackSound>();
  return {
    overlaps: true,
    soundFor({ bank, program, isDrums }) {
      const preset = findPreset(font, isDrums ? DRUM_BANK : bank, program);
      if (preset && !sounds.has(preset))
        sounds.set(
          preset,
          reading(() => soundOf(preset, regionsOf(font, preset))),
        );
      return preset && sounds.get(preset);
    },
    file: () => ({ ...assetOfBytes(writePresets(font, new Set(sounds.keys())), file.name), id: FILE_ID }),
  };
}
