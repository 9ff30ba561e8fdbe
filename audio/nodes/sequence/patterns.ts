import type { NumberParam, TextParam } from '../../../graph/node-spec.ts';
import type { Parsed } from '../../../graph/values/parse-value.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { type Clocked, countSteps, hasJumped, MAX_STEPS } from './steps.ts';

export const MAX_PATTERNS = 8;

/** How one kind of sequencer writes a pattern. In a parameter, `|` stands between patterns. */
export interface Notation<Step> {
  readonly rest: Step;
  read(text: string): Parsed<Step[]>;
  write(steps: readonly Step[]): string;
}

export interface Patterned {
  readonly patterns: string;
  /** From 1. */
  readonly pattern: number;
}

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** For a notation with one word a step. `expected` says what a word may be. */
export function readWords<Step>(
  text: string,
  read: (word: string) => Step | undefined,
  expected: string,
): Parsed<Step[]> {
  const steps: Step[] = [];
  for (const word of wordsOf(text)) {
    const step = read(word);
    if (step === undefined) return { problem: `"${word}" is not ${expected}` };
    steps.push(step);
  }
  return { value: steps };
}

export interface Pattern<Step> {
  readonly steps: readonly Step[];
  /** Steps beyond its end, which do not play. They come back when it is made longer again. */
  readonly spare: readonly Step[];
}

function readPattern<Step>(notation: Notation<Step>, text: string): Parsed<Pattern<Step>> {
  const [played = '', unplayed = '', ...more] = text.split(';');
  if (more.length > 0) return { problem: 'a pattern has one ";" at most' };
  const [steps, spare] = [notation.read(played), notation.read(unplayed)];
  if (steps.problem !== undefined) return steps;
  if (spare.problem !== undefined) return spare;
  if (steps.value.length + spare.value.length > MAX_STEPS)
    return { problem: `a pattern has at most ${MAX_STEPS} steps` };
  return { value: { steps: steps.value.length > 0 ? steps.value : [notation.rest], spare: spare.value } };
}

function readPatterns<Step>(notation: Notation<Step>, text: string): Parsed<Pattern<Step>[]> {
  const patterns: Pattern<Step>[] = [];
  for (const part of text.split('|')) {
    const pattern = readPattern(notation, part);
    if (pattern.problem !== undefined) return pattern;
    patterns.push(pattern.value);
  }
  return patterns.length > MAX_PATTERNS
    ? { problem: `there can be at most ${MAX_PATTERNS} patterns` }
    : { value: patterns };
}

/** There is always one pattern, with one step or more. */
export function patternsOf<Step>(
  notation: Notation<Step>,
  { patterns }: Pick<Patterned, 'patterns'>,
): Pattern<Step>[] {
  const parsed = readPatterns(notation, patterns);
  return parsed.problem === undefined ? parsed.value : [{ steps: [notation.rest], spare: [] }];
}

export function writePatterns<Step>(notation: Notation<Step>, patterns: readonly Pattern<Step>[]): string {
  const isRest = (step: Step): boolean => notation.write([step]) === notation.write([notation.rest]);
  const write = ({ steps, spare }: Pattern<Step>): string => {
    const kept = spare.slice(0, spare.findLastIndex((step) => !isRest(step)) + 1);
    return kept.length > 0 ? `${notation.write(steps)} ; ${notation.write(kept)}` : notation.write(steps);
  };
  return patterns.map(write).join(' | ');
}

export const chosenIndex = (pattern: number, count: number): number =>
  clamp(Math.round(pattern), 1, count) - 1;

export function patternParams<Step>(
  notation: Notation<Step>,
  initial: string,
  help: string,
): { readonly patterns: TextParam; readonly pattern: NumberParam } {
  return {
    patterns: {
      default: initial,
      hidden: true,
      multiline: true,
      check: (text) => readPatterns(notation, text).problem,
      help: `${help} \`|\` starts the next pattern, and steps after a \`;\` are kept but not played.`,
    },
    pattern: {
      default: 1,
      min: 1,
      max: MAX_PATTERNS,
      step: 1,
      help: 'It takes over when the one that plays ends.',
    },
  };
}

export interface PatternPlayback<Step> {
  readonly tick: Value;
  /** A number that describes the step that is playing. It is 0 before the first. */
  field(of: (step: Step, next: Step) => number): Value;
}

/** Steps through the chosen pattern. Editing a pattern changes a table and compiles nothing. */
export function playPatterns<Step>(
  dsp: Dsp<Pick<Patterned, 'patterns'>, never>,
  inputs: Clocked & { readonly pattern: Value },
  notation: Notation<Step>,
): PatternPlayback<Step> {
  const lengths = dsp.table((params) => patternsOf(notation, params).map(({ steps }) => steps.length));
  const playing = dsp.state();
  const [asked, jumps] = [inputs.pattern.round().sub(1), hasJumped(dsp, inputs)];
  const { tick, moves, index } = countSteps(dsp, inputs, lengths.at(jumps.select(asked, playing)), jumps);
  const chosen = jumps.select(1, tick.and(index.eq(0))).select(asked, playing);
  const pattern = playing.set(chosen.clamp(0, lengths.length.sub(1)));
  dsp.show('pattern', pattern);
  dsp.show('step', index);

  return {
    tick,
    field(of) {
      const table = dsp.table((params) => {
        const patterns = patternsOf(notation, params);
        const fields = new Float32Array(patterns.length * MAX_STEPS);
        patterns.forEach(({ steps }, at) => {
          const described = steps.map((step, place) => of(step, steps[(place + 1) % steps.length] ?? step));
          fields.set(described, at * MAX_STEPS);
        });
        return fields;
      });
      return dsp.hold(table.at(pattern.mul(MAX_STEPS).add(index)), moves);
    },
  };
}
