// Writes an image as the structures of runtime/program.h.
import { floatBits } from '../../dsp/compiler/c/source.ts';
import {
  type KernelPairSpec,
  type ProofSpec,
  type RoutineSpec,
  StepFlag,
  unpackSteps,
} from '../../dsp/runner/program-spec.ts';
import type { HostedNode, Image } from '../image.ts';
import type { Parameter } from '../parameters.ts';
import { type Arrays, type Initializer, initializerOf } from './text.ts';

/** The live values of each role, in the order of their places in a listener. */
const CELL_NAMES: Record<HostedNode['hosted']['role'], readonly string[]> = {
  notes: ['note', 'gate', 'velocity', 'bend', 'bend-by-knob', 'bend-in-semitones', 'pressure', 'slide'],
  controller: ['value'],
  program: ['program'],
  time: ['seek-whole', 'seek-fraction', 'seeks', 'pause', 'tempo', 'once'],
};

export interface WrittenProgram {
  readonly initializer: string;
  /** What an instance needs room for. */
  readonly counts: Record<'steps' | 'cells' | 'lanes' | 'listeners' | 'voices', number>;
}

/** All of a program's lists in one array, each after its length. */
class Lists {
  readonly words: number[] = [];
  readonly #places = new Map<string, number>();

  add(items: ArrayLike<number>): number {
    const key = Array.prototype.join.call(items);
    if (!this.#places.has(key)) {
      this.#places.set(key, this.words.push(items.length) - 1);
      for (let at = 0; at < items.length; at++) this.words.push(items[at] as number);
    }
    return this.#places.get(key) as number;
  }

  addProofs(proofs: readonly ProofSpec[]): number {
    return this.add(proofs.flatMap(({ inputs, states }) => [this.add(inputs), this.add(states.flat())]));
  }

  /** Of records whose last number is a float. */
  addRecords(numbers: ArrayLike<number>, width: number): number {
    return this.add(
      Array.from(numbers, (number, at) => (at % width === width - 1 ? floatBits(number) : number)),
    );
  }
}

function variantOf(pair: KernelPairSpec | undefined): Initializer {
  if (!pair) return [0, 0, 0];
  const [single, several = single] = pair;
  return [single[0], ...several];
}

const routineOf = (routine: RoutineSpec, lists: Lists): Initializer => [
  `${routine.groups >>> 0}u`,
  lists.add(routine.inputs.map(({ isAudio, crosses }) => Number(isAudio) + 2 * Number(crosses))),
  lists.add(routine.outputs.map(Number)),
  lists.addProofs(routine.proofs),
  lists.addRecords(routine.memory.flat(), 3),
  ...[routine.patience, routine.isRestless, routine.oscillates, routine.isSmooth, routine.sweeps].map(Number),
  ...(['exact', 'still', 'knots', 'advance'] as const).map((variant) => variantOf(routine.kernels[variant])),
];

function stepsOf({ spec }: Image, lists: Lists): { steps: Initializer[]; firstLate: number } {
  const specs = unpackSteps(spec.steps);
  const writers = new Map(specs.flatMap(({ outputs }, index) => outputs.map((buffer) => [buffer, index])));
  const sources = specs.map(({ inputs }) => [
    ...new Set(inputs.flatMap((buffer) => writers.get(buffer) ?? [])),
  ]);
  const readers = specs.map((): number[] => []);
  for (const [index, own] of sources.entries()) for (const source of own) readers[source]?.push(index);
  let batchEnd = 0;
  const steps = specs.map(({ routine, cluster, slots, status, flags, inputs, outputs, mutes }, index) => {
    while (batchEnd <= index || !((specs[batchEnd - 1]?.flags ?? -1) & StepFlag.endsBatch)) batchEnd++;
    const proofs = mutes.map((proof) => spec.routines[routine]?.proofs[proof] as ProofSpec);
    const places = [inputs, outputs, readers[index] ?? [], sources[index] ?? []].map((list) =>
      lists.add(list),
    );
    return [routine, cluster, slots, status, flags, batchEnd, ...places, lists.addProofs(proofs)];
  });
  return { steps, firstLate: specs.findLastIndex(({ flags }) => flags & StepFlag.isEarly) + 1 };
}

/** The first song or clock takes the host's tempo, and the others keep their ratio to it. */
function listenerOf(
  listener: HostedNode,
  leader: HostedNode | undefined,
  cellOf: (word?: number) => number,
): Initializer {
  const { hosted, params, voices, cells } = listener;
  const pace = hosted.role === 'time' ? Number(params.tempo) / Number(leader?.params.tempo) : 0;
  const loop = ['loop-start', 'loop-end'].map((name) => (params.loop === true ? Number(params[name]) : 0));
  return [
    hosted.role.toUpperCase(),
    voices,
    (Number(params.channel) || 0) - 1,
    hosted.role === 'program' ? hosted.count : Number(params.controller ?? 0),
    Number(params.legato === true),
    Number(params.mpe === true),
    pace > 0 && pace < 1e6 ? pace : 1,
    ...loop,
    CELL_NAMES[hosted.role].map((name) => cellOf(cells[name])),
  ];
}

export interface ProgramParts {
  readonly arrays: Arrays;
  readonly kernels: readonly Initializer[];
  readonly parameters: readonly Parameter[];
  /** Defines a table's entries, and gives the fields that point to them. */
  entriesOf(entries: Float32Array): Initializer[];
}

export function writeProgram(
  image: Image,
  { arrays, kernels, parameters, entriesOf }: ProgramParts,
): WrittenProgram {
  const { spec, tables, listeners } = image;
  const lists = new Lists();
  const cells: Initializer[] = [];
  let lanes = 0;
  const addCell = (word: number | undefined, voices: number): number => {
    if (!word) return -1;
    lanes += voices;
    return cells.push([word, voices, lanes - voices]) - 1;
  };
  const timed = listeners.filter(({ hosted }) => hosted.role === 'time');
  const leader = timed.find(({ isSong }) => isSong) ?? timed[0];
  const listenerRows = listeners.map((each) =>
    listenerOf(each, leader, (word) => addCell(word, each.voices)),
  );
  const knobs = parameters.map(({ id }) => addCell(image.knobCell(id), 1));
  const routines = spec.routines.map((routine) => routineOf(routine, lists));
  const { steps, firstLate } = stepsOf(image, lists);
  const heads = spec.events.flatMap(({ head, voices }) =>
    Array.from({ length: voices }, (_, voice) => head + voice),
  );
  const tableRows = tables.map(({ word, entries }) => [word, entries.length, ...entriesOf(entries)]);

  const fields: Record<string, Initializer> = {
    sample_rate: image.sampleRate,
    latency: image.latency,
    words: spec.heapEnd / 4,
    slots_at: spec.slotsAt,
    step_count: steps.length,
    first_late: firstLate,
    table_count: tables.length,
    cell_count: cells.length,
    listener_count: listeners.length,
    scan: spec.helpers?.scan ?? [],
    interpolate: spec.helpers?.interpolate ?? [],
    master: spec.master.buffers,
    slots: lists.add(spec.slots),
    fills: lists.addRecords(spec.fills, 3),
    presets: lists.addRecords(spec.presets, 4),
    late: lists.add(spec.late),
    heads: lists.add(heads),
    inputs: lists.add(
      image.inputs.flatMap(({ buffers }) => buffers.flatMap((buffer, side) => [buffer, side])),
    ),
    knobs: lists.add(knobs),
    lists: arrays.define('int32_t', 'lists', lists.words),
    kernels: arrays.define('struct kernel', 'kernels', kernels),
    routines: arrays.define('struct routine', 'routines', routines),
    steps: arrays.define('struct step_spec', 'steps', steps),
    tables: arrays.define('struct table', 'tables', tableRows),
    cells: arrays.define('struct cell', 'cells', cells),
    listeners: arrays.define('struct listener', 'listeners', listenerRows),
  };
  const voices = listeners.reduce((most, each) => Math.max(most, each.voices), 1);
  return {
    initializer: `{${Object.entries(fields).map(([name, value]) => `\n  .${name} = ${initializerOf(value)}`)}}`,
    counts: { steps: steps.length, cells: cells.length, lanes, listeners: listeners.length, voices },
  };
}
