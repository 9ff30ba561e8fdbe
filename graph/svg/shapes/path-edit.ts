import { between, distance, type Point } from '../geometry.ts';
import { parsePath, type Segment, samePoint, spellSegment } from './path-data.ts';

/** Replaces one segment, and keeps each `Z` at the start of its subpath. */
export function spliceSegment(
  segments: readonly Segment[],
  index: number,
  ...replacement: Segment[]
): Segment[] {
  let start: Point | undefined;
  return segments.toSpliced(index, 1, ...replacement).map((segment) => {
    if (segment.command === 'M') start = segment.to;
    return segment.command === 'Z' && start ? { ...segment, to: start } : segment;
  });
}

/** The `M` whose point this segment returns to just before a `Z`. To the eye the two are one point. */
export function closedStartOf(segments: readonly Segment[], index: number): number | undefined {
  const [segment, next] = [segments[index], segments[index + 1]];
  if (!segment || segment.command === 'M' || next?.command !== 'Z' || !samePoint(segment.to, next.to))
    return undefined;
  let start = index;
  while (start > 0 && segments[start]?.command !== 'M') start--;
  return start;
}

export function moveEndPoint(segments: readonly Segment[], index: number, to: Point): Segment[] {
  return [index, closedStartOf(segments, index) ?? index].reduce(
    (moved, at) => (moved[at] ? spliceSegment(moved, at, { ...moved[at], to }) : moved),
    [...segments],
  );
}

export function removeEndPoint(segments: readonly Segment[], index: number): Segment[] {
  const next = segments[index + 1];
  const rest = spliceSegment(segments, index);
  if (segments[index]?.command !== 'M' || !next || next.command === 'M') return rest;
  if (next.command === 'Z') return spliceSegment(rest, index);
  return spliceSegment(rest, index, { command: 'M', relative: next.relative, controls: [], to: next.to });
}

/** A segment of another kind between the same two points. */
export function convertSegment(
  { relative, to }: Segment,
  from: Point,
  command: 'L' | 'Q' | 'C' | 'A',
): Segment {
  const fractions = { L: [], A: [], Q: [1 / 2], C: [1 / 3, 2 / 3] }[command];
  const radius = distance(from, to) * 0.75;
  const arc =
    command === 'A' ? { rx: radius, ry: radius, rotation: 0, large: false, sweep: true } : undefined;
  return { command, relative, to, arc, controls: fractions.map((fraction) => between(from, to, fraction)) };
}

/** Two halves that draw what the line or the curve drew, by de Casteljau's construction. */
export function splitSegment(segment: Segment, from: Point): [Segment, Segment] {
  const first: Point[] = [];
  const second: Point[] = [];
  let row = [from, ...segment.controls, segment.to];
  while (row.length > 1) {
    const above = row;
    row = above.slice(1).map((point, index) => between(above[index] ?? point, point));
    first.push(...row.slice(0, 1));
    second.unshift(...row.slice(-1));
  }
  return [
    { ...segment, controls: first.slice(0, -1), to: first.at(-1) ?? from },
    { ...segment, controls: second.slice(1) },
  ];
}

const SHORTER_FORMS: Partial<Record<Segment['command'], Segment['command'][]>> = {
  L: ['H', 'V'],
  C: ['S'],
  Q: ['T'],
};

/** The same path in as few characters as its commands allow. No point moves, and none is dropped. */
export function optimizePath(d: string): string {
  const segments = parsePath(d);
  if (!segments) return d;
  let text = '';
  let implied = '';
  let lastNumber = '';
  segments.forEach((segment, index) => {
    const spellings = (SHORTER_FORMS[segment.command] ?? [segment.command]).flatMap((command) =>
      [false, true].map((relative) => {
        const [letter, ...values] = spellSegment({ ...segment, command, relative }, segments[index - 1]);
        const repeats = letter === implied && values.length > 0;
        let [written, last] = repeats ? ['', lastNumber] : [letter, ''];
        for (const value of values) {
          const number = String(value).replace(/^(-?)0\./, '$1.');
          const standsApart =
            !last || number.startsWith('-') || (number.startsWith('.') && last.includes('.'));
          written += standsApart ? number : ` ${number}`;
          last = number;
        }
        return { letter, written, last };
      }),
    );
    const best = spellings.reduce((a, b) => (b.written.length < a.written.length ? b : a));
    text += best.written;
    implied = best.letter.replace('M', 'L').replace('m', 'l');
    lastNumber = best.last;
  });
  return text.length < d.length ? text : d;
}
