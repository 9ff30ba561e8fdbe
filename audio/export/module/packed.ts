// How a module carries its programs: one gzip stream of a line of JSON and then the runs of bytes that it numbers.
import type { Jack, ProgramSpec } from '../../dsp/runner/program-spec.ts';
import type { HostedNode } from '../image.ts';

type Lists = 'fills' | 'copies' | 'presets' | 'slots' | 'steps' | 'late';

export interface PackedProgram {
  readonly sampleRate: number;
  readonly latency: number;
  /** The run that holds it as JSON. A patch with no delay lines has the same at every rate. */
  readonly spec: number;
  /** The runs that make up its WebAssembly module. */
  readonly code: readonly number[];
  readonly tables: readonly (readonly [word: number, run: number])[];
  readonly inputs: readonly Jack[];
  readonly listeners: readonly HostedNode[];
  readonly knobs: readonly (readonly [id: string, cell: number, value: number])[];
}

export interface PackedHead {
  readonly programs: readonly PackedProgram[];
  /** Of each run, in bytes. */
  readonly lengths: readonly number[];
}

/** All that a player needs, as data that can cross to the audio thread. */
export interface UnpackedProgram {
  readonly program: Omit<PackedProgram, 'spec'> & {
    readonly spec: Omit<ProgramSpec, Lists> & Record<Lists, readonly number[]>;
  };
  readonly code: Uint8Array<ArrayBuffer>;
  readonly tables: readonly (readonly [word: number, entries: Float32Array])[];
}

const LINE_FEED = 10;

/**
 * A run as long as the one before it is mostly the same kernel at another rate. Flipping the bits that the one
 * before has set leaves mostly zeros, which compress better, and flipping them again restores it.
 */
export function flipped<Run extends Uint8Array>(run: Run, before: Uint8Array | undefined): Run {
  if (before?.length === run.length)
    for (let at = 0; at < run.length; at++) run[at] = (run[at] as number) ^ (before[at] as number);
  return run;
}

export async function unpack(base64: string, sampleRate: number): Promise<UnpackedProgram> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());

  let end = bytes.indexOf(LINE_FEED) + 1;
  const { programs, lengths }: PackedHead = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  const program = programs.find((each) => each.sampleRate === sampleRate);
  if (!program) {
    const rates = programs.map((each) => each.sampleRate).join(', ');
    throw new RangeError(`This patch was exported for ${rates} Hz, and not for ${sampleRate}.`);
  }
  const runs: Uint8Array[] = [];
  for (const length of lengths) {
    runs.push(flipped(bytes.subarray(end, end + length), runs.at(-1)));
    end += length;
  }
  const run = (index: number): Uint8Array<ArrayBuffer> => runs[index] as Uint8Array<ArrayBuffer>;
  return {
    program: { ...program, spec: JSON.parse(new TextDecoder().decode(run(program.spec))) },
    code: new Uint8Array(await new Blob(program.code.map(run)).arrayBuffer()),
    tables: program.tables.map(([word, index]) => [word, new Float32Array(run(index).slice().buffer)]),
  };
}
