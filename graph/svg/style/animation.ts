import { parseNumbers } from '../text/numbers.ts';
import { type AttributeValues, childElements, localName, type SvgElement } from '../tree.ts';

export const animationOf = (element: SvgElement, attribute: string): SvgElement | undefined =>
  childElements(element).find(
    (child) => localName(child) === 'animate' && child.attributes.attributeName === attribute,
  );

/** Whether any child animates one of these attributes. */
export const isAnimated = (element: SvgElement, attributes: readonly string[]): boolean =>
  childElements(element).some((child) => attributes.includes(child.attributes.attributeName ?? ''));

/** The values that an `<animate>` runs through. One that has only a `to` starts from `base`. */
export function framesOf({ attributes }: SvgElement, base = ''): string[] {
  const { values, from = base, to } = attributes;
  const frames = values
    ?.split(';')
    .map((value) => value.trim())
    .filter(Boolean);
  return frames ?? (to === undefined ? [] : [from, to]);
}

/** The attributes that give an animation these frames. Timings that were for another count of them go. */
export function frameValues(animation: SvgElement, frames: readonly string[]): AttributeValues {
  const timings =
    frames.length === framesOf(animation).length ? {} : { keyTimes: undefined, keySplines: undefined };
  const calcMode =
    'keySplines' in timings && animation.attributes.calcMode === 'spline' ? { calcMode: undefined } : {};
  return { values: frames.join(';'), from: undefined, to: undefined, by: undefined, ...timings, ...calcMode };
}

const SECONDS_PER_UNIT: Record<string, number> = { h: 3600, min: 60, s: 1, ms: 0.001 };

/** Reads a clock value such as `2s`, `250ms` or `01:30`. */
export function parseSeconds(text = ''): number | undefined {
  const [, clock, unit = 's'] = /^\s*(-?[\d:.]+)(h|min|s|ms)?\s*$/.exec(text) ?? [];
  const seconds = clock?.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return seconds === undefined || Number.isNaN(seconds) ? undefined : seconds * (SECONDS_PER_UNIT[unit] ?? 1);
}

/** When a frame first shows, in seconds. */
export function frameTime(animation: SvgElement, frame: number): number {
  const { begin, dur, keyTimes, calcMode } = animation.attributes;
  const steps = Math.max(1, framesOf(animation).length - (calcMode === 'discrete' ? 0 : 1));
  // At its very end a repeating animation is back at its first frame.
  const fraction = Math.min(parseNumbers(keyTimes)[frame] ?? frame / steps, 1 - 1e-5);
  const duration = parseSeconds(dur) ?? 0;
  const start = parseSeconds(begin) ?? 0;
  const time = start + fraction * duration;
  return time < 0 && duration > 0 ? time + Math.ceil(-time / duration) * duration : time;
}
