import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { expect, test } from 'vitest';
import { createEngine } from '../../../audio/create-engine.ts';
import { Machine } from '../../../audio/dsp/worklet/machine.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/index.ts';

const QUANTA = 4000;

/** What the worklet would be sent for a patch of modular nodes. */
async function commandsFor(text) {
  const node = () => ({ port: {}, connect() {} });
  const context = { sampleRate: 48_000, createGain: node, audioWorklet: { addModule() {} } };
  const commands = [];
  const createWorkletNode = (_context, _name, { processorOptions }) => {
    commands.push(...(processorOptions.commands ?? []));
    return node();
  };
  await createEngine({
    context,
    patch: readPatch(parseSvg(text), builtInNodes),
    host: { createWorkletNode },
  }).settled();
  return commands;
}

/**
 * The heap's growth over a stretch of calls, at the median of many stretches. A collection shrinks the heap in some,
 * and in others V8 allocates for itself, as it optimises again after a path that it had not seen.
 */
function bytesPerCall(call) {
  const [stride, used] = [100, () => getHeapStatistics().used_heap_size];
  const growth = (work) => {
    const stretches = Array.from({ length: QUANTA / stride }, () => {
      const before = used();
      for (let n = 0; n < stride; n++) work();
      return (used() - before) / stride;
    });
    return stretches.sort((a, b) => a - b)[stretches.length >> 1];
  };
  return growth(call) - growth(() => {});
}

test.each(['acid-line', 'night-garden'])('a quantum of %s allocates nothing', async (name) => {
  const machine = new Machine(48_000, () => {});
  for (const command of await commandsFor(readFileSync(`public/patches/${name}.svg`, 'utf8')))
    machine.receive(command);
  const [inputs, outputs] = [[[]], [[new Float32Array(128), new Float32Array(128)]]];
  const quantum = () => machine.process(0, inputs, outputs);
  // Until the JavaScript engine has optimised the code, it keeps each float in an object.
  for (let n = 0; n < 5 * QUANTA; n++) quantum();

  const kept = [];
  const leaky = () => {
    kept[0] = { result: quantum() };
  };
  // The least that can be allocated is 12 bytes.
  expect(bytesPerCall(quantum)).toBeLessThan(6);
  expect(bytesPerCall(leaky)).toBeGreaterThan(12);
  expect(outputs[0][0].some((sample) => sample !== 0)).toBe(true);
});
