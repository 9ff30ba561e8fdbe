import { afterAll, expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { scratchFolder } from '../../src/cli/run.ts';
import {
  buildHost,
  errorOf,
  exportTo,
  peakOf,
  playC,
  playModule,
  ragged,
  render,
  STRICT,
  TOLERANCE,
} from './hosts.ts';
import { signalOf } from './patches.ts';

const scratch = scratchFolder(afterAll);

const DRIVERS = {
  audio: 'vco',
  control: ['lfo', { frequency: 9 }],
  pitch: ['lfo', { wave: 'random', frequency: 20 }],
  gate: ['lfo', { wave: 'square', frequency: 15 }],
};
const SHAPE = '<path id="shape" d="M0 0C10 40 30 -20 50 30L20 60Z"/>';

const exportable = builtInNodes.filter(
  ({ engine, standIn, hosted, midi, role, bus }) =>
    (engine === 'modular' || standIn) && (hosted || !midi) && hosted?.role !== 'input' && !role && !bus,
);

/** Each type has a driver at each input, and all its outputs are heard, softly enough that nothing clips. */
function patchWith(types: typeof exportable, voices: number) {
  const nodes = types.map(({ type, params }) => [
    `my-${type}`,
    [type, params.shape?.outlineIn ? { shape: 'shape' } : {}],
  ]);
  const cables = types.flatMap(({ type, inputs, outputs }) => [
    ...Object.entries(inputs).map(
      ([port, signal]) => `${signal} > my-${type}.${port} * ${signal === 'audio' ? 0.01 : 1}`,
    ),
    ...Object.entries(outputs).map(
      ([port, signal]) => `my-${type}.${port} > out * ${signal === 'audio' ? 0.01 : 0.0005}`,
    ),
  ]);
  const spread = Object.keys(DRIVERS).map((driver) => `voices > ${driver}.frequency`);
  const all = { ...DRIVERS, voices: ['voices', { count: voices }], ...Object.fromEntries(nodes) };
  return signalOf(all, ...cables, ...spread).replace('</svg>', `${SHAPE}</svg>`);
}

const families = [
  ...new Set(exportable.filter(({ outputs }) => Object.keys(outputs).length > 0).map(({ family }) => family)),
];

test.concurrent.for(families.flatMap((family) => [1, 6].map((voices) => ({ family, voices }))))(
  'the types of $family, with $voices voices, equal a render as a module and as C',
  async ({ family, voices }) => {
    const text = patchWith(
      exportable.filter((type) => type.family === family),
      voices,
    );
    const [script, c] = [ragged(12_000), await exportTo(scratch, text, 'c')];
    await buildHost(c, process.env.EXPORT_CC ?? `clang -O0 ${STRICT}`);
    const expected = await render(text, script);
    expect(peakOf(expected)).toBeGreaterThan(0);
    expect(peakOf(expected)).toBeLessThan(1);
    expect(errorOf((await playC(c, script)).sound, expected), 'the C').toBeLessThan(TOLERANCE);
    const module = await playModule(await exportTo(scratch, text, 'module'), script);
    expect(errorOf(module.sound, expected), 'the module').toBeLessThan(TOLERANCE);
  },
);
