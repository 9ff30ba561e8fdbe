import { drumNotation, ROWS } from '../../../audio/nodes/sequence/drum-notation.ts';
import { HIGHEST_NOTE, LOWEST_NOTE, noteNotation } from '../../../audio/nodes/sequence/note-notation.ts';
import { MAX_PATTERNS, type Notation, writePatterns } from '../../../audio/nodes/sequence/patterns.ts';
import { MAX_STEPS } from '../../../audio/nodes/sequence/steps.ts';
import { own } from '../../../graph/node-spec.ts';
import { parseNote } from '../../../graph/values/parse-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { End, ImportedNode } from '../draft.ts';
import { constant, type Feed, portFeed } from './feed.ts';
import { chainOf, STEPS, TIMED_NOTE, timedGatesOf } from './programs.ts';
import { listOf, numberOf, textOf } from './project.ts';
import type { Counterpart, Site } from './site.ts';

/** For each step, which rows are on, counted from the bottom. */
type Grid = readonly (readonly unknown[])[];

const SCALES: Readonly<Record<string, readonly number[]>> = {
  major: [0, 2, 4, 5, 7, 9, 11],
  'natural minor': [0, 2, 3, 5, 7, 8, 10],
  'harmonic minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic minor': [0, 2, 3, 5, 7, 9, 11],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  'phrygian dominant': [0, 1, 4, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  locrian: [0, 1, 3, 5, 6, 8, 10],
  'major pentatonic': [0, 2, 4, 7, 9],
  'minor pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};

const GATE_ROWS = ROWS.filter((row) => row !== 'accent');
const MOST_ROWS = 32;
const MOST_STEPS = MAX_STEPS * MAX_PATTERNS;
const GATE_SECONDS = 0.1;
const [SEQUENCER_WIDTH, GRID_HEIGHT] = [560, 290];

interface Pages {
  readonly grids: readonly Grid[];
  /** The first page of the pattern that plays, from 0, and that pattern's length. */
  readonly first: number;
  readonly steps: number;
}

/** A pattern longer than ours can be is cut into pages, each in a pattern of ours. */
function pagesOf(site: Site): Pages {
  const { patterns, curPattern } = site.node.fields;
  const all = listOf(patterns)
    .slice(0, 64)
    .map((grid) =>
      listOf(grid)
        .slice(0, MOST_STEPS + 1)
        .map(listOf),
    );
  const current = Math.floor(numberOf(curPattern, 0));
  const paged = (grid: Grid = []): Grid[] =>
    Array.from({ length: clamp(Math.ceil(grid.length / MAX_STEPS), 1, MAX_PATTERNS) }, (_, page) =>
      grid.slice(page * MAX_STEPS, (page + 1) * MAX_STEPS),
    );
  const [grids, length] = [all.flatMap((grid) => paged(grid)), all[current]?.length ?? 0];
  const steps = Math.min(length, MOST_STEPS);
  if (length > MOST_STEPS) site.warn(`only the first ${MOST_STEPS} steps are kept.`);
  if (grids.length <= MAX_PATTERNS && all[current]) {
    if (all.some((grid, index) => index !== current && grid.length > MAX_STEPS))
      site.warn(`a pattern of over ${MAX_STEPS} steps that is not playing is cut into several.`);
    return { grids, steps, first: all.slice(0, current).flatMap((grid) => paged(grid)).length };
  }
  if (all.length > 1)
    site.warn('there is room only for the pattern that is playing, and the others are left out.');
  return { grids: paged(all[current]), steps, first: 0 };
}

/** Gives what adds a sequencer of ours with the site's patterns, stepped by `clock`. */
function sequencerMaker(
  site: Site,
  clock: Feed,
): <Step>(
  type: string,
  notation: Notation<Step>,
  stepOf: (rows: Grid[number]) => Step,
  more?: Partial<ImportedNode>,
) => ImportedNode {
  const { grids, first, steps } = pagesOf(site);
  const stepper: End = clock.steps ?? [
    site.helper('steps', clock, (place) => site.addCode(STEPS, { clock }, place)),
  ];
  return (type, notation, stepOf, more) => {
    const patterns = writePatterns(
      notation,
      grids.map((grid) => ({ steps: (grid.length > 0 ? grid : [[]]).map(stepOf), spare: [] })),
    );
    const node = site.add(type, { patterns, pattern: first + 1 }, more);
    site.scope.draft.connect(stepper, [node.id, 'clock']);
    if (steps > MAX_STEPS) {
      const feeds = { step: portFeed(...stepper), steps: constant(steps) };
      const chain = site.helper('pages', { ...feeds.step, offset: steps }, (place) =>
        site.addCode(chainOf(MAX_STEPS), feeds, place),
      );
      site.scope.draft.connect([chain], [node.id, 'pattern']);
    }
    return node;
  };
}

export const monoSequencer: Counterpart = {
  inputs: [0, GATE_SECONDS],
  outputs: ({ id }) => [portFeed(`${id}-note`, 'freq'), portFeed(`${id}-note`, 'gate', true)],
  build(site, clock, time) {
    const { id, node } = site;
    const name = textOf(node.fields.scaleName).replace(/ scale$/, '') || 'minor pentatonic';
    const scale = own(SCALES, name) ?? SCALES.major ?? [];
    if (!own(SCALES, name)) site.warn(`the scale "${name.slice(0, 40)}" is not known, so it plays in major.`);
    const root = parseNote(textOf(node.fields.scaleRoot) || 'C2') ?? 0;
    const pitchOf = (row: number): number =>
      clamp(
        root + 12 * Math.floor(row / scale.length) + (scale[row % scale.length] ?? 0),
        LOWEST_NOTE,
        HIGHEST_NOTE,
      );
    const sequencer = sequencerMaker(site, clock)('sequencer', noteNotation, (rows) =>
      rows.some(Boolean) ? { pitch: pitchOf(rows.findLastIndex(Boolean)) } : noteNotation.rest,
    );
    Object.assign(sequencer.params, { view: pitchOf(0), glide: 0 });
    const place = { id: `${id}-note`, label: 'Note', at: site.placeAt(SEQUENCER_WIDTH) };
    site.addCode(TIMED_NOTE, { pitch: portFeed(id, 'pitch'), note: portFeed(id, 'gate'), time }, place);
  },
};

const rowCount = ({ node }: Site): number =>
  clamp(Math.floor(numberOf(node.fields.numRows, 4)), 1, MOST_ROWS);

/** A drum grid for every five rows. The first output is the top row. */
export const gateSequencer: Counterpart = {
  inputs: [0, GATE_SECONDS],
  outputs: (site) =>
    Array.from({ length: rowCount(site) }, (_, row) =>
      portFeed(
        `${site.id}-gates-${Math.floor(row / GATE_ROWS.length)}`,
        `gate${(row % GATE_ROWS.length) + 1}`,
        true,
      ),
    ),
  build(site, clock, time) {
    const [count, addSequencer] = [rowCount(site), sequencerMaker(site, clock)];
    for (let top = 0, index = 0; top < count; top += GATE_ROWS.length, index++) {
      const names = GATE_ROWS.slice(0, count - top);
      const { id } = addSequencer(
        'drum-grid',
        drumNotation,
        (rows) => names.filter((_, row) => rows[count - 1 - top - row]),
        {
          id: index === 0 ? site.id : `${site.id}-grid-${index}`,
          at: site.placeAt(0, index * GRID_HEIGHT),
        },
      );
      const place = {
        id: `${site.id}-gates-${index}`,
        label: 'Gates',
        at: site.placeAt(SEQUENCER_WIDTH, index * GRID_HEIGHT),
      };
      site.addCode(
        timedGatesOf(names),
        { ...Object.fromEntries(names.map((row) => [row, portFeed(id, row)])), time },
        place,
      );
    }
  },
};
