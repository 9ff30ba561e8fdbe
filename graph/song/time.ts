// Beats into seconds, and beats into bars.
import {
  type Metre,
  type MetreChange,
  metreNotation,
  parseMetre,
  type TempoChange,
  tempoNotation,
} from './marks.ts';
import { tidyBeats } from './notation.ts';

/** The index of the last item whose `measure` is at most `value`, or 0 if there is none. */
export function lastUpTo<Item>(
  items: readonly Item[],
  value: number,
  measure: (item: Item) => number,
): number {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (measure(items[middle] as Item) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A stretch of the song at one tempo. */
export interface TempoSection extends TempoChange {
  readonly seconds: number;
}

/** The first section starts at beat 0. */
export type TempoMap = readonly TempoSection[];

/** From a song's parameters. A change at beat 0 takes the place of `tempo`. */
export function tempoMapOf({ tempo, tempos }: { readonly tempo: number; readonly tempos: string }): TempoMap {
  const map: TempoSection[] = [{ at: 0, tempo, seconds: 0 }];
  for (const change of tempoNotation.itemsOf(tempos)) {
    const last = map.at(-1) as TempoSection;
    if (last.at === change.at) map.pop();
    map.push({ ...change, seconds: last.seconds + ((change.at - last.at) * 60) / last.tempo });
  }
  return map;
}

export const sectionAt = (map: TempoMap, beat: number): TempoSection =>
  map[lastUpTo(map, beat, ({ at }) => at)] as TempoSection;

export function secondsAt(map: TempoMap, beat: number): number {
  const { at, tempo, seconds } = sectionAt(map, beat);
  return seconds + ((beat - at) * 60) / tempo;
}

export function beatAt(map: TempoMap, time: number): number {
  const { at, tempo, seconds } = map[lastUpTo(map, time, (section) => section.seconds)] as TempoSection;
  return at + ((time - seconds) * tempo) / 60;
}

/** A stretch of the song in one metre. */
export interface MetreSection extends MetreChange {
  /** Its first bar, counted from 0. */
  readonly bar: number;
}

/** The first section starts at beat 0. */
export type MetreMap = readonly MetreSection[];

export const beatsInBar = ({ count, unit }: Metre): number => (count * 4) / unit;

/** From a song's parameters. A change at beat 0 takes the place of `metre`. */
export function metreMapOf({ metre, metres }: { readonly metre: string; readonly metres: string }): MetreMap {
  const map: MetreSection[] = [{ at: 0, bar: 0, ...(parseMetre(metre) ?? { count: 4, unit: 4 }) }];
  for (const change of metreNotation.itemsOf(metres)) {
    const last = map.at(-1) as MetreSection;
    if (last.at === change.at) map.pop();
    map.push({ ...change, bar: last.bar + Math.ceil(tidyBeats((change.at - last.at) / beatsInBar(last))) });
  }
  return map;
}

export const metreAt = (map: MetreMap, beat: number): MetreSection =>
  map[lastUpTo(map, beat, ({ at }) => at)] as MetreSection;

/** The bar that a beat is in, counted from 0. */
export function barAt(map: MetreMap, beat: number): number {
  const section = metreAt(map, beat);
  return section.bar + Math.floor(tidyBeats((beat - section.at) / beatsInBar(section)));
}

export function startOfBar(map: MetreMap, bar: number): number {
  const section = map[lastUpTo(map, bar, (each) => each.bar)] as MetreSection;
  return section.at + (bar - section.bar) * beatsInBar(section);
}
