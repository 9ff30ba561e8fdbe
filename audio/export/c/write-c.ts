import { KNOB_SECONDS } from '../../binding/timing.ts';
import * as memoryMap from '../../dsp/memory-map.ts';
import { StepFlag } from '../../dsp/runner/program-spec.ts';
import { AUDIBLE, CALM, RESTING } from '../../dsp/runner/running-step.ts';
import { Pool } from '../pool.ts';
import { type CompiledPatch, type Exported, traitsOf } from '../target.ts';
import example from './example.c?raw';
import { writeKernels } from './kernels.ts';
import header from './patch.h?raw';
import { writeProgram } from './program.ts';
import api from './runtime/api.c?raw';
import cells from './runtime/cells.c?raw';
import instance from './runtime/instance.h?raw';
import keyboard from './runtime/keyboard.c?raw';
import plainLanes from './runtime/plain-lanes.h?raw';
import prelude from './runtime/prelude.h?raw';
import programTypes from './runtime/program.h?raw';
import runner from './runtime/runner.c?raw';
import steps from './runtime/steps.c?raw';
import transport from './runtime/transport.c?raw';
import vectorLanes from './runtime/vector-lanes.h?raw';
import { Arrays, floatOf, type Initializer, initializerOf, stringOf } from './text.ts';

const macrosOf = (values: Record<string, unknown>): string =>
  Object.entries(values)
    .flatMap(([name, value]) =>
      typeof value === 'number'
        ? `#define ${name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toUpperCase()} ${value}`
        : [],
    )
    .join('\n');

const SHORT_SCALE = 2 ** 15;

/** Samples from a 16-bit file take half the room, and less than half the text, as what they were. */
function tableWriter(arrays: Arrays): (entries: Float32Array) => Initializer[] {
  const [pool, written] = [new Pool(), [] as Initializer[][]];
  const write = (entries: Float32Array): Initializer[] => {
    const shorts = Int16Array.from(entries, (entry) => entry * SHORT_SCALE);
    if (entries.every((entry, at) => Object.is(entry, (shorts[at] as number) / SHORT_SCALE)))
      return ['NULL', arrays.define('int16_t', 'samples', shorts)];
    const bits = new Uint32Array(entries.buffer, entries.byteOffset, entries.length);
    return [arrays.define('uint32_t', 'table', bits), 'NULL'];
  };
  return (entries) => {
    const index = pool.add(entries);
    written[index] ??= write(entries);
    return written[index];
  };
}

function descriptionOf({ title, parameters, images }: CompiledPatch): string {
  const rows = parameters.map(({ id, name, value, min, max, unit, isExponential }) => [
    ...[id, name].map(stringOf),
    ...[value, min, max].map(floatOf),
    stringOf(unit),
    Number(isExponential),
  ]);
  return `const char patch_title[] = ${stringOf(title)};
const int32_t patch_rates[PATCH_RATE_COUNT] = ${initializerOf(images.map(({ sampleRate }) => sampleRate))};
const patch_parameter patch_parameters[PATCH_PARAMETER_COUNT + 1] = {
${[...rows, ['NULL', 'NULL', 0, 0, 0, 'NULL', 0]].map((row) => `  ${initializerOf(row)}`).join(',\n')}};`;
}

function sourceOf(patch: CompiledPatch): string {
  const { images, parameters } = patch;
  const arrays = new Arrays();
  const kernels = writeKernels(images, arrays);
  const entriesOf = tableWriter(arrays);
  const programs = images.map((image, index) =>
    writeProgram(image, { arrays, parameters, entriesOf, kernels: kernels.tables[index] ?? [] }),
  );
  const room = Object.keys(programs[0]?.counts ?? {}).map((name) => [
    `most_${name}`,
    Math.max(1, ...programs.map(({ counts }) => Reflect.get(counts, name))),
  ]);
  return `${[
    '/* A patch exported by Inkpatch. patch.h describes how to play it. */',
    prelude,
    descriptionOf(patch),
    macrosOf({
      ...memoryMap,
      ...StepFlag,
      RESTING,
      AUDIBLE,
      CALM,
      KNOB_SECONDS,
      ...Object.fromEntries(room),
    }),
    vectorLanes,
    plainLanes,
    programTypes,
    kernels.code,
    arrays.definitions.join('\n'),
    `static const struct program programs[PATCH_RATE_COUNT] = {${programs.map(({ initializer }) => initializer).join(', ')}};`,
    instance,
    steps,
    runner,
    cells,
    keyboard,
    transport,
    api,
  ]
    .map((part) => part.trim())
    .join('\n\n')}\n`;
}

function headerOf(patch: CompiledPatch): string {
  const { hasInput, hasNotes } = traitsOf(patch);
  const facts = macrosOf({
    PATCH_RATE_COUNT: patch.images.length,
    PATCH_PARAMETER_COUNT: patch.parameters.length,
    PATCH_HAS_INPUT: Number(hasInput),
    PATCH_HAS_NOTES: Number(hasNotes),
  });
  const symbols = new Set(Array.from(header.matchAll(/\bpatch_(\w+)[([]/g), ([, name]) => name));
  const renames = [...symbols].map((name) => `#define patch_${name} PATCH_JOIN(PATCH_PREFIX, ${name})`);
  return header.replace('/* FACTS */', facts).replace('/* RENAMES */', renames.join('\n'));
}

export const libraryOf = (patch: CompiledPatch): Exported['files'] => ({
  'patch.h': headerOf(patch),
  'patch.c': sourceOf(patch),
});

export const writeC = (patch: CompiledPatch): Exported => ({
  files: { ...libraryOf(patch), 'example.c': example },
});
