// Passes that change how a kernel works and not what it gives. Each is seen to apply, and to agree with the interpreter.
import { expect, onTestFinished, test, vi } from 'vitest';
import { flattened } from '../../../../audio/dsp/compiler/kernel/kernel.ts';
import { JobList } from '../../../../audio/dsp/runner/jobs.ts';
import { Runtime } from '../../../../audio/dsp/runtime/runtime.ts';
import { record } from '../../../../audio/testing/record.ts';
import { differenceFromInterpreter } from '../random-graphs.ts';

/** What `play` gives, and the steps that it compiled for one node. */
async function withSteps(id, play) {
  const prepare = vi.spyOn(Runtime.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  const result = await play();
  const { batches } = await prepare.mock.results.at(-1).value;
  const steps = batches.flatMap(({ steps }) => steps).filter(({ cluster }) => cluster.nodes[0]?.id === id);
  return { result, routines: steps.map(({ routine }) => routine) };
}

const codesOf = ({ legs }) =>
  flattened(legs.flatMap(({ statements }) => statements)).map(({ op }) => op.code);
const chain = (first, second, port, count = 1) => ({
  nodes: [
    { kind: first, k: 0.25, count },
    { kind: second, k: 0.3125, count: 1 },
  ],
  cables: [{ from: 0, to: 1, port, amount: 0.5 }],
  heard: [1],
});

test.each([1, 3, 9])('a long chain of %i voices is cut into legs', async (voices) => {
  const graph = chain('source', 'cascade', 'in', voices);
  const { result, routines } = await withSteps('n1', () => differenceFromInterpreter(graph, 1500));
  const [still] = routines.at(-1).kernels(false).still;
  expect(still.legs.length).toBeGreaterThan(3);
  expect(codesOf(still).includes('scatterRun'), 'four frames in one store').toBe(voices === 1);
  expect(result).toBeLessThan(1e-5);
});

test.each([1, 6])('the work behind a timer rests while that runs, in %i voices', async (voices) => {
  const graph = chain('burst', 'timed', 'level', voices);
  const { result, routines } = await withSteps('n1', () => differenceFromInterpreter(graph, 6000));
  const [timer, behind] = routines.filter(({ memory }) => memory.length > 0).slice(-2);
  const sizeOf = (routine) => codesOf(routine.kernels(false).exact[0]).length;
  expect(sizeOf(behind)).toBeGreaterThan(2 * sizeOf(timer));
  expect(result).toBeLessThan(1e-5);
});

const envelope = {
  nodes: { keys: ['keyboard', { voices: 5 }], shape: 'adsr' },
  cables: ['keys.gate > shape', 'shape > out'],
};

test('while its gate stands still, an envelope does not look for edges', async () => {
  const { routines } = await withSteps('shape', () => record(envelope, { seconds: 0.01 }));
  const { exact, still } = routines.at(-1).kernels(false);
  expect([exact, still].map(([kernel]) => codesOf(kernel).includes('rarely'))).toEqual([true, false]);
});

test('a lane that holds no voice takes no branch', async () => {
  const { routines } = await withSteps('shape', () => record(envelope, { seconds: 0.01 }));
  const branch = routines
    .at(-1)
    .kernels(false)
    .exact[0].legs.flatMap(({ statements }) => statements)
    .find(({ branch }) => branch);
  const condition = new Set([branch.args[0]]);
  for (const { args } of condition) for (const arg of args) condition.add(arg);
  expect([...condition].map(({ op }) => op.code)).toContain('voice');
});

test('dice rest between their pulses', async () => {
  const run = vi.spyOn(JobList.prototype, 'run');
  onTestFinished(() => run.mockRestore());
  const patch = {
    nodes: { high: ['add', { b: 1 }], dice: 'random' },
    cables: ['high > dice.clock', 'dice.out > out'],
  };
  const callsFor = async (seconds) => {
    run.mockClear();
    expect((await record(patch, { seconds })).at(seconds / 2)).toBeGreaterThan(0);
    return run.mock.calls.length;
  };
  expect(await callsFor(2)).toBe(await callsFor(1));
});
