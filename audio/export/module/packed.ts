// How a module carries its programs: one gzip stream of a line of JSON and then the runs of bytes that it numbers.
import type { Jack, ProgramSpec } from '../../dsp/runner/program-spec.ts';
import type { HostedNode } from '../image.ts';

type Lists = 'fills' | 'copies' | 'presets' | 'slots' | 'steps' | 'late';

export interface PackedProgram {
  readonly sampleRate: number;
  readonly latency: number;
  readonly spec: Omit<ProgramSpec, Lists> & Record<Lists, readonly number[]>;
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
  readonly program: PackedProgram;
  readonly code: Uint8Array<ArrayBuffer>;
  readonly tables: readonly (readonly [word: number, entries: Float32Array])[];
}

const LINE_FEED = 10;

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
  const runs = lengths.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
  const run = (index: number): Uint8Array<ArrayBuffer> => runs[index] as Uint8Array<ArrayBuffer>;
  return {
    program,
    code: new Uint8Array(await new Blob(program.code.map(run)).arrayBuffer()),
    tables: program.tables.map(([word, index]) => [word, new Float32Array(run(index).slice().buffer)]),
  };
}
