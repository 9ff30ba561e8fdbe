import { toBase64 } from '../../../graph/files/base64.ts';
import { gzip } from '../../../graph/files/gzip.ts';
import { Assembler, assemble, type FunctionBody, functionBody } from '../../dsp/compiler/wasm/assembler.ts';
import { encode } from '../../dsp/compiler/wasm/encode.ts';
import type { Image } from '../image.ts';
import { Pool } from '../pool.ts';
import { type CompiledPatch, type Exported, traitsOf } from '../target.ts';
import listening from './listen.ts?worklet';
import { flipped, type PackedHead, type PackedProgram } from './packed.ts';
import runtime from './runtime.ts?worklet';
import { typesOf } from './types.ts';

/** JSON in plain ASCII, in which no text can end the `<script>` that the module is pasted into. */
const literal = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -;=-~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A patch with no voices never calls the runner's own kernels for them, so those are left empty. */
function bodiesOf({ kernels, spec: { routines, helpers } }: Image): FunctionBody[] {
  const hasVoices = routines.some(({ outputs }) => outputs.includes(true));
  const unused = hasVoices ? [] : [helpers?.scan[1], helpers?.interpolate[1]];
  return kernels.map((kernel, index) =>
    unused.includes(index) ? functionBody(new Assembler(), 0, 0) : encode(kernel),
  );
}

/**
 * The runs of each image's module. A kernel's forms for all rates go side by side in the pool, where gzip
 * finds how alike they are however large the whole is.
 */
function poolCode(images: readonly Image[], pool: Pool): number[][] {
  const bodies = images.map(bodiesOf);
  const runs = bodies.map((each) => {
    const codeBytes = each.reduce((sum, { code }) => sum + code.length, 0);
    return [pool.add(assemble(each).subarray(0, -codeBytes))];
  });
  for (let index = 0; bodies.some(({ length }) => index < length); index++) {
    for (const [image, { [index]: body }] of bodies.entries())
      if (body) runs[image]?.push(pool.add(Uint8Array.from(body.code)));
  }
  return runs;
}

const withPlainLists = (_: string, value: unknown): unknown =>
  value instanceof Int32Array || value instanceof Float64Array ? [...value] : value;

async function pack({ images, parameters }: CompiledPatch): Promise<string> {
  const pool = new Pool();
  const code = poolCode(images, pool);
  const programs = images.map(
    ({ sampleRate, latency, spec, tables, inputs, listeners, knobCell }, index): PackedProgram => ({
      sampleRate,
      latency,
      spec: pool.add(new TextEncoder().encode(JSON.stringify(spec, withPlainLists))),
      code: code[index] ?? [],
      tables: tables.map(({ word, entries }) => [word, pool.add(entries)]),
      inputs,
      listeners,
      knobs: parameters.map(({ id, value }) => [id, knobCell(id), value]),
    }),
  );
  const head: PackedHead = { programs, lengths: pool.items.map(({ length }) => length) };
  const runs = pool.items.map((run, index) => flipped(run.slice(), pool.items[index - 1]));
  const packed = await gzip(new Blob([JSON.stringify(head), '\n', ...runs]));
  return toBase64(new Uint8Array(await packed.arrayBuffer()));
}

export async function writeModule(patch: CompiledPatch): Promise<Exported> {
  const { title, parameters, images } = patch;
  const listen = traitsOf(patch).hasMidi
    ? `(()=>{${listening.trim()};return worklet.listen})()`
    : 'undefined';
  const script = `var listen=${listen};${runtime.trim()}`;
  // The script is there as code and as text, since a bundler may rewrite code so that it no longer stands
  // alone in a worklet. Once the file is compressed, the second costs next to nothing.
  const module = `// A patch exported by Inkpatch. index.d.mts describes what it exports.
export const title = ${literal(title)};
export const sampleRates = ${literal(images.map(({ sampleRate }) => sampleRate))};
export const parameters = ${literal(parameters)};
export const create = (sampleRate) => worklet.create(programs, listen, sampleRate);
export const createNode = (context) => worklet.createNode(programs, script, context);

${script}
const script = ${JSON.stringify(script)};
const programs = "${await pack(patch)}";
`;
  return { files: { 'index.mjs': module, 'index.d.mts': typesOf(parameters.map(({ id }) => literal(id))) } };
}
