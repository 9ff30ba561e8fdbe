import type { Parsed } from '../../../graph/values/parse-value.ts';
import { type Notation, wordsOf } from './patterns.ts';

export const ROWS = ['kick', 'snare', 'hat', 'open', 'perc', 'accent'] as const;
export type Row = (typeof ROWS)[number];

/** The rows that have a hit. */
export type DrumStep = readonly Row[];

function read(text: string): Parsed<DrumStep[]> {
  const hits = new Map<Row, string>();
  for (const word of wordsOf(text)) {
    const [, name, marks = ''] = /^(\w+):([x.]+)$/.exec(word.toLowerCase()) ?? [];
    const row = ROWS.find((candidate) => candidate === name);
    if (!name) return { problem: `"${word}" is not a row such as kick:x...x...` };
    if (!row) return { problem: `"${name}" is not one of ${ROWS.join(', ')}` };
    if (hits.has(row)) return { problem: `a pattern has two rows named ${row}` };
    hits.set(row, marks);
  }
  const length = Math.max(0, ...[...hits.values()].map((marks) => marks.length));
  const isHit = (marks: string | undefined, index: number): boolean => marks?.[index % marks.length] === 'x';
  return { value: Array.from({ length }, (_, index) => ROWS.filter((row) => isHit(hits.get(row), index))) };
}

function write(steps: readonly DrumStep[]): string {
  const used = ROWS.filter((row) => steps.some((step) => step.includes(row)));
  // An empty pattern keeps a row, for its length.
  return (used.length > 0 ? used : [ROWS[0]])
    .map((row) => `${row}:${steps.map((step) => (step.includes(row) ? 'x' : '.')).join('')}`)
    .join(' ');
}

export const drumNotation: Notation<DrumStep> = { rest: [], read, write };
