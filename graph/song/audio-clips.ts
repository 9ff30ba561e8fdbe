import { fail, readNumber, songNotation, wordsIn, writeNumber } from './notation.ts';
import { passCount, readSpan, type Span, writeSpan } from './span.ts';

/** Its sound keeps its own speed, whatever the tempo. */
export interface AudioClip extends Span {
  /** The id of an embedded sound. */
  readonly file: string;
  /** Seconds that are left out at the start of the file. */
  readonly trim: number;
  /** In dB. */
  readonly gain: number;
  /** In seconds. */
  readonly fadeIn: number;
  readonly fadeOut: number;
}

export const newAudioClip = (
  clip: Pick<AudioClip, 'at' | 'length' | 'file'> & Partial<AudioClip>,
): AudioClip => ({
  loop: 0,
  from: 0,
  muted: false,
  name: '',
  trim: 0,
  gain: 0,
  fadeIn: 0,
  fadeOut: 0,
  ...clip,
});

const DAY = 86_400;
const readSeconds = (word = '0'): number => readNumber(word, 'a number of seconds', 0, DAY);
const option = (keyword: string, value: number): string => (value ? ` ${keyword} ${writeNumber(value)}` : '');

/** An audio track's `clips`: `at 8 for 16 trim 0.5 gain -3 fade-in 0.1 fade-out 2 [Voice]: take-1;` */
export const audioClipNotation = songNotation<AudioClip>({
  read(statement) {
    const { span, others } = readSpan(statement, ['trim', 'gain', 'fade-in', 'fade-out']);
    const [file, extra] = wordsIn(statement.body);
    if (!span.length) fail('a clip of sound needs "for" and a number of beats');
    if (file === undefined || extra !== undefined)
      fail('a clip of sound needs a colon and the id of one file');
    return {
      ...span,
      file,
      trim: readSeconds(others.trim),
      gain: readNumber(others.gain ?? '0', 'a gain in dB', -120, 48),
      fadeIn: readSeconds(others['fade-in']),
      fadeOut: readSeconds(others['fade-out']),
    };
  },
  write(clip) {
    const { trim, gain, fadeIn, fadeOut, file } = clip;
    const others =
      option('trim', trim) + option('gain', gain) + option('fade-in', fadeIn) + option('fade-out', fadeOut);
    return `${writeSpan(clip, others)}: ${file}`;
  },
  weigh: passCount,
});
