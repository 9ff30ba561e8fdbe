import { BIT_DEPTHS, type BitDepth } from '../../audio/files/encode/encoder.ts';
import { checkFormat, type SoundFormat, soundFormatOf } from '../../audio/files/encode/formats.ts';
import { maxRenderSeconds } from '../../audio/files/encode/wav.ts';
import type { ExcerptRange } from '../../audio/render/excerpt.ts';
import { parseNumber } from '../../graph/values/parse-value.ts';
import { type Flags, wholeNumber } from './arguments.ts';
import { UsageError } from './failure.ts';

export interface RenderSettings {
  readonly output: string;
  readonly format: SoundFormat;
  readonly range: ExcerptRange;
  readonly sampleRate: number;
  readonly bits: BitDepth;
}

/** Also as a player shows them: `1:30`. */
function secondsIn(flags: Flags, flag: keyof ExcerptRange): number | undefined {
  const text = flags[flag];
  if (text === undefined) return undefined;
  const [, minutes, seconds] = /^(\d+):([0-5]\d(?:\.\d+)?)$/.exec(text) ?? [];
  if (minutes) return Number(minutes) * 60 + Number(seconds);
  const parsed = parseNumber(text, 's');
  if (parsed.problem !== undefined) throw new UsageError(`--${flag}: ${parsed.problem}.`);
  return parsed.value;
}

export function readSettings(flags: Flags): RenderSettings {
  const { output, rate = '48000', bits = '16' } = flags;
  if (!output) throw new UsageError('render needs -o OUT.wav.');
  const depth = BIT_DEPTHS.find((choice) => String(choice) === bits);
  if (!depth) throw new UsageError(`--bits takes 16, 24 or 32, not "${bits}".`);
  const [format, sampleRate] = [soundFormatOf(output), wholeNumber('rate', rate, 8000, 192_000)];
  const obstacle = checkFormat(format, { sampleRate, bits: depth });
  if (obstacle) throw new UsageError(obstacle);
  const [seconds, longest] = [secondsIn(flags, 'seconds'), maxRenderSeconds(sampleRate)];
  if (seconds !== undefined && (seconds * sampleRate < 1 || seconds > longest)) {
    throw new UsageError(
      `--seconds takes a length above 0 and up to ${longest} at this rate, not "${flags.seconds}".`,
    );
  }
  const range = { seconds, from: secondsIn(flags, 'from'), until: secondsIn(flags, 'until') };
  return { output, format, range, sampleRate, bits: depth };
}
