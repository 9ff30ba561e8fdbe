import { closest, type SvgElement, walk } from '../../../graph/svg/tree.ts';

const START_TAG = /(?:"[^"]*"|'[^']*'|[^>"'])*>/y;
/** A value with none of these is written as it is. */
const ESCAPED = /[&<>"'\t\n\r]/;

/** The attributes that tell an element from others: its id, else its data, else all that it has. */
function marksOf({ attributes }: SvgElement): [name: string, value: string][] {
  const plain = Object.entries(attributes).filter(([, value]) => !ESCAPED.test(value));
  const chosen = [/^id$/, /^data-/].map((kind) => plain.filter(([name]) => kind.test(name)));
  return chosen.find((marks) => marks.length > 0) ?? plain;
}

function likesBefore(element: SvgElement, marks: readonly [string, string][]): number {
  let [count, isPassed] = [0, false];
  walk(closest(element, ({ parent }) => !parent) ?? element, (other) => {
    isPassed ||= other === element;
    if (
      !isPassed &&
      other.parent &&
      other.name === element.name &&
      marks.every(([name, value]) => other.attributes[name] === value)
    )
      count++;
    return !isPassed;
  });
  return count;
}

/**
 * Where an element's start tag is in a text. The text may hold more than the document does, or be the
 * user's own, so the tag is found by what it says and not by counting.
 */
export function findTag(text: string, element: SvgElement): { from: number; to: number } | undefined {
  const marks = marksOf(element);
  const needle =
    marks.reduce((longest, [, value]) => (value.length > longest.length ? value : longest), '') ||
    `<${element.name}`;
  let skips = 'id' in element.attributes ? 0 : likesBefore(element, marks);
  for (let at = text.indexOf(needle); at >= 0; ) {
    const from = text.lastIndexOf('<', at);
    START_TAG.lastIndex = from;
    const [tag = ''] = START_TAG.exec(text) ?? [];
    const says = ([name, value]: [string, string]): boolean =>
      tag.includes(`${name}="${value}"`) || tag.includes(`${name}='${value}'`);
    if (/^<([^\s/>]*)/.exec(tag)?.[1] === element.name && marks.every(says) && skips-- === 0)
      return { from, to: from + tag.length };
    at = text.indexOf(needle, Math.max(at + 1, from + tag.length));
  }
  return undefined;
}
