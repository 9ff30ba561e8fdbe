import { SvgError } from './errors.ts';
import type { TextPosition } from './tree.ts';

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  bytes: 256 * MEGABYTE,
  elements: 200_000,
  depth: 256,
  entityText: MEGABYTE,
} as const;

const DESCRIPTIONS: Record<keyof typeof LIMITS, string> = {
  bytes: '256 MB',
  elements: '200,000 elements',
  depth: '256 levels of nesting',
  entityText: '1 MB of expanded entities',
};

export function limitError(limit: keyof typeof LIMITS, position?: TextPosition): SvgError {
  return new SvgError(`The file is over the limit of ${DESCRIPTIONS[limit]}.`, position);
}

/** Counts start tags without parsing, so that a huge file is refused before it takes any memory. */
export function refuseTooManyElements(text: string): void {
  let count = 0;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    if (text.startsWith('<!--', at)) at = text.indexOf('-->', at);
    else if (text.startsWith('<![CDATA[', at)) at = text.indexOf(']]>', at);
    else if (!'/!?'.includes(text.charAt(at + 1)) && ++count > LIMITS.elements) throw limitError('elements');
    if (at < 0) return;
  }
}
