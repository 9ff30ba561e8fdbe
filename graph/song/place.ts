// Places in a song as a musician names them.
import { tidyBeats } from './notation.ts';
import { barAt, type MetreMap, metreAt, startOfBar } from './time.ts';

/** Bar, count and sixteenth, each from 1: `5.2.1`. */
export function formatPlace(metres: MetreMap, beat: number): string {
  const bar = barAt(metres, beat);
  const [inBar, countBeats] = [tidyBeats(beat - startOfBar(metres, bar)), 4 / metreAt(metres, beat).unit];
  return `${bar + 1}.${Math.floor(inBar / countBeats) + 1}.${Math.floor((inBar % countBeats) * 4) + 1}`;
}

export function parsePlace(metres: MetreMap, text: string): number | undefined {
  const [, bar, count = 1, sixteenth = 1] =
    /^\s*([1-9]\d{0,4})(?:\.([1-9]\d?))?(?:\.([1-9]))?\s*$/.exec(text) ?? [];
  if (!bar) return undefined;
  const start = startOfBar(metres, Number(bar) - 1);
  return start + ((Number(count) - 1) * 4) / metreAt(metres, start).unit + (Number(sixteenth) - 1) / 4;
}
