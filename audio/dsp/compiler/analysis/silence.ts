// Finds when a section is sure to be silent, by constant propagation: suppose that some inputs are zero,
// and see whether all outputs then are, whatever the other inputs do.
import { COMPARISONS, FOLDS, type Op, type Region } from '../../ir.ts';
import type { Section } from './split.ts';

/** While these inputs are silent and this memory holds zeros, the outputs are silent and the memory stays so. */
export interface Proof {
  readonly inputs: readonly Region[];
  readonly memory: readonly Region[];
}

/** What each operation is known to give, by its id. NaN stands for not known, and a mask that is true is -1. */
type Values = Float64Array;

const UNKNOWN = Number.NaN;
const MOST_SETS = 3;
/** The most operations to visit for one section. Past that it gets fewer proofs, which only means that it sleeps less. */
const EFFORT = 200_000;

function evaluate({ code, args, value, region }: Op, values: Values, zeros: ReadonlySet<Region>): number {
  const at = (index: number): number => values[args[index]?.id ?? -1] ?? UNKNOWN;
  const [a, b] = [at(0), at(1)];
  switch (code) {
    case 'constant':
      return value;
    case 'read':
    case 'readGroup':
    case 'state':
    case 'gather':
    case 'gatherRun':
      return region && zeros.has(region) ? 0 : UNKNOWN;
    case 'mul':
      return a === 0 || b === 0 ? 0 : a * b;
    case 'div':
      return a === 0 ? 0 : UNKNOWN;
    case 'and':
    case 'rarely':
      return b === 0 || a === 0 ? 0 : a === -1 ? b : UNKNOWN;
    case 'andNot':
      return a === 0 || b === -1 ? 0 : b === 0 ? a : UNKNOWN;
    case 'or':
      return a === 0 ? b : b === 0 ? a : UNKNOWN;
    case 'select':
      return at(2) === 0 ? b : at(2) === -1 || a === b ? a : UNKNOWN;
    case 'shuffle':
      return a === b ? a : UNKNOWN;
    case 'widen':
    case 'narrow':
    case 'write':
    case 'update':
      return a;
    case 'scatter':
      return b;
    case 'lt':
    case 'le':
    case 'eq':
    case 'ne':
      return Number.isNaN(a + b) ? UNKNOWN : 0 - Number(COMPARISONS[code](a, b));
    case 'upper':
    case 'lower':
      return a === 0 ? 0 : UNKNOWN;
    default:
      return Object.hasOwn(FOLDS, code) ? FOLDS[code as 'add'](a, args.length > 1 ? b : 0) : UNKNOWN;
  }
}

class Prover {
  effort = 0;
  readonly #ops: readonly Op[];
  readonly #outputs: readonly Op[];
  readonly #writers: readonly Op[];

  constructor(section: Section) {
    this.#ops = section.ops;
    this.#outputs = section.all('write');
    // A store may hold anything from long ago, where a delay line holds only what was written of late.
    this.#writers = [
      ...section.all('update'),
      ...section.all('scatter').filter(({ region }) => region?.kind === 'line'),
    ];
  }

  /** By induction: takes all memory to be zero, and then gives up on each piece that would not stay so. */
  prove(inputs: readonly Region[]): Proof | undefined {
    const zeros = new Set([...inputs, ...this.#writers.map(({ region }) => region as Region)]);
    for (;;) {
      const values = this.#propagate(zeros);
      if (!this.#isSilent(values)) return undefined;
      const disturbed = this.#writers.filter(
        ({ id, region }) => values[id] !== 0 && zeros.has(region as Region),
      );
      if (disturbed.length === 0) return { inputs, memory: this.#memoryBehind(values, inputs) };
      for (const { region } of disturbed) zeros.delete(region as Region);
    }
  }

  #isSilent(values: Values): boolean {
    return this.#outputs.every(({ id }) => values[id] === 0);
  }

  #propagate(zeros: ReadonlySet<Region>): Values {
    const values = new Float64Array(this.#ops.length);
    for (const each of this.#ops) values[each.id] = evaluate(each, values, zeros);
    this.effort += values.length;
    return values;
  }

  /** The memory that the proof rests on: what is reached from the outputs through values that are known only thanks to memory. */
  #memoryBehind(values: Values, inputs: readonly Region[]): Region[] {
    const without = this.#propagate(new Set(inputs));
    const memory = new Set<Region>();
    const reached = new Set(this.#outputs);
    for (const { id, code, args, region } of reached) {
      if (Number.isNaN(values[id]) || !Number.isNaN(without[id])) continue;
      if (code === 'state' || code === 'gather' || code === 'gatherRun') {
        memory.add(region as Region);
        for (const writer of this.#writers) if (writer.region === region) reached.add(writer);
      } else for (const arg of code === 'update' ? args.slice(0, 1) : args) reached.add(arg);
    }
    return [...memory];
  }
}

/**
 * Proofs for each of `singles` whose silence alone silences the section, and for a few smallest sets of
 * `others` that do so together.
 */
export function proveSilence(
  section: Section,
  singles: readonly Region[],
  others: readonly Region[],
): Proof[] {
  if (section.all('write').length === 0) return [];
  const prover = new Prover(section);
  const tryOut = (inputs: readonly Region[]): Proof | undefined =>
    prover.effort < EFFORT ? prover.prove(inputs) : undefined;
  const shrink = (inputs: readonly Region[]): Proof | undefined => {
    let least = tryOut(inputs);
    for (const input of inputs)
      least = (least && tryOut(least.inputs.filter((other) => other !== input))) ?? least;
    return least;
  };

  const sets: Proof[] = [];
  let candidates = others;
  while (sets.length < MOST_SETS) {
    const found = shrink(candidates);
    if (!found) break;
    sets.push(found);
    if (found.inputs.length === 0) return sets;
    candidates = candidates.filter((input) => input !== found.inputs.at(-1));
  }
  const isFound = (input: Region): boolean =>
    sets.some(({ inputs }) => inputs.length === 1 && inputs[0] === input);
  return [...singles.flatMap((input) => (isFound(input) ? [] : (tryOut([input]) ?? []))), ...sets];
}
