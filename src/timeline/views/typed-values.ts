// Reads what is typed in the timeline's fields. Each throws what is wrong.
import type { Unit } from '../../../graph/node-spec.ts';
import { checkMetre, type Metre, parseMetre } from '../../../graph/song/marks.ts';
import { fail, quote } from '../../../graph/song/notation.ts';
import { parsePlace } from '../../../graph/song/place.ts';
import { parseNumber } from '../../../graph/values/parse-value.ts';
import type { Timeline } from '../timeline.ts';

export function numberIn(text: string, min: number, max: number, unit?: Unit): number {
  const parsed = parseNumber(text, unit);
  if (parsed.problem !== undefined) fail(parsed.problem);
  return parsed.value >= min && parsed.value <= max ? parsed.value : fail(`It must be from ${min} to ${max}`);
}

export const metreIn = (text: string): Metre => parseMetre(text) ?? fail(checkMetre(text) ?? '');

export const placeIn = ({ arrangement }: Timeline, text: string): number =>
  parsePlace(arrangement.peek().metres, text) ?? fail(`${quote(text)} is not a bar, such as 17 or 17.3`);
