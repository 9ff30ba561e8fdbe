import type { Figure } from '../../../drawing/figure.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { boxes } from '../parts/drawing.ts';

export interface PianoKey {
  /** Semitones above the first key, which is a C. */
  readonly semitone: number;
  readonly isBlack: boolean;
  readonly box: Box;
}

export const isBlackKey = (aboveC: number): boolean => [1, 3, 6, 8, 10].includes(((aboveC % 12) + 12) % 12);

/** White keys come first, as the black ones lie over them. */
export function pianoKeys(count: number, { width, height }: Pick<Box, 'width' | 'height'>): PianoKey[] {
  const semitones = Array.from({ length: count }, (_, semitone) => semitone);
  const whites = semitones.filter((semitone) => !isBlackKey(semitone));
  const white = width / whites.length;
  const black = { y: 0, width: white * 0.64, height: height * 0.6 };
  return [
    ...whites.map((semitone, index) => ({
      semitone,
      isBlack: false,
      box: { x: index * white, y: 0, width: white, height },
    })),
    ...semitones.filter(isBlackKey).map((semitone) => ({
      semitone,
      isBlack: true,
      box: { ...black, x: whites.indexOf(semitone + 1) * white - black.width / 2 },
    })),
  ];
}

export function drawPiano(keys: readonly PianoKey[]): Figure[] {
  const boxesOf = (black: boolean): Box[] =>
    keys.filter(({ isBlack }) => isBlack === black).map(({ box }) => box);
  return [...boxes('ink-ivory', boxesOf(false)), ...boxes('ink-ebony', boxesOf(true))];
}

/** A light at the front of each key, where no other key covers it. */
export const lightKeys = (keys: readonly PianoKey[]): Figure[] =>
  boxes(
    'ink-on',
    keys.map(({ box: { x, width, height } }) => ({ x: x + 2, y: height - 13, width: width - 4, height: 11 })),
    2,
  );
