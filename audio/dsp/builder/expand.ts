import { isPortParam } from '../../../graph/node-spec.ts';
import * as ir from '../ir.ts';
import { keyOf, type NetlistNode } from '../netlist.ts';
import { type Operand, opOf, Value } from '../value.ts';
import { Builder, type Surroundings } from './builder.ts';
import type { Expansion } from './expansion.ts';
import { noting } from './tables.ts';
import { TIMING_FIELDS, timingBufferOf } from './timing.ts';
import { bufferOf, buffersOf } from './wiring.ts';

/** One channel of what a node gives out. */
export interface Outflow {
  /** The output that it belongs to. What the node plays belongs to none. */
  readonly output: string | undefined;
  readonly buffer: ir.Region;
  readonly value: ir.Op;
}

const single = (value: Operand): ir.Op => ir.narrow(opOf(value));
const isOperand = (value: unknown): boolean => value instanceof Value || typeof value === 'number';

export const playedBufferOf = (node: NetlistNode, index: number, channel: number): ir.Region =>
  bufferOf(node, keyOf('played', index), channel);

/** Runs a node's recipe, once for each channel if it takes them one by one. `expansion` gets all but the outputs. */
export function expand(node: NetlistNode, expansion: Expansion, surroundings: Surroundings): Outflow[] {
  const { type, params } = node;
  const isByChannel = type.channels === 'input' && !type.widens?.(params);
  const runs = Array.from({ length: isByChannel ? node.channels : 1 }, (_, channel) => {
    const dsp = new Builder(node, channel, expansion, surroundings);
    const inputs: Record<string, unknown> = { ...params };
    for (const name in type.inputs) inputs[name] = dsp.input(name);
    for (const name in type.params) if (isPortParam(type.params[name])) inputs[name] = dsp.input(name);
    return { dsp, outputs: type.modular?.(noting(inputs, expansion.reads), dsp) ?? {} };
  });

  const outflows: Outflow[] = [];
  for (const output in type.outputs) {
    const given = runs.flatMap(({ dsp, outputs }) =>
      [outputs[output] ?? []].flat().map((value) => ({ dsp, value })),
    );
    const buffers = buffersOf(node, output);
    const [first] = given;
    if (!first || !given.every(({ value }) => isOperand(value)))
      throw new TypeError(`The recipe gave no value for its output "${output}".`);
    if (given.length > buffers.length)
      throw new TypeError(`A stereo output needs channels: 2, and "${output}" has not.`);
    buffers.forEach((buffer, channel) => {
      const { dsp, value } = given[channel] ?? first;
      const isGate = type.outputs[output] === 'gate';
      outflows.push({
        output,
        buffer,
        value: single(isGate ? dsp.closedByPanic(dsp.value(value).single()) : value),
      });
    });
  }
  for (const [output, timing] of expansion.timings) {
    for (const field of TIMING_FIELDS)
      outflows.push({ output, buffer: timingBufferOf(node, output, field), value: single(timing[field]) });
  }
  expansion.played.forEach((sound, index) => {
    sound.forEach((value, channel) => {
      outflows.push({
        output: undefined,
        buffer: playedBufferOf(node, index, channel),
        value: single(value),
      });
    });
  });
  return outflows;
}

/** What a node gives whose recipe has failed. */
export const silentOutflows = (node: NetlistNode): Outflow[] =>
  Object.keys(node.type.outputs).flatMap((output) =>
    buffersOf(node, output).map((buffer) => ({ output, buffer, value: ir.constant(0) })),
  );
