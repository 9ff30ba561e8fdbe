import { isPortParam } from '../../../graph/node-spec.ts';
import * as ir from '../ir.ts';
import { keyOf, type Unit } from '../netlist.ts';
import { type Operand, opOf, Value } from '../value.ts';
import { Builder, type Surroundings } from './builder.ts';
import { Expansion } from './expansion.ts';
import { noting } from './tables.ts';

const ALARM = 'alarm';

/** The node whose guards write to a block. */
export const ownerOfAlarm = ({ key }: ir.Block): string => key.slice(0, -keyOf('', ALARM).length);

/** Keeps NaN and infinity from spreading to other nodes. */
export function guarded(value: Operand, { id, voices }: Pick<Unit, 'id' | 'voices'>): ir.Op {
  const x = ir.narrow(opOf(value));
  if (Number.isFinite(Math.fround(ir.constantOf(x) ?? Number.NaN))) return x;
  return ir.op('guard', [x], { block: { key: keyOf(id, ALARM), bytes: ir.stateBytes(voices), voices } });
}

/** Runs a unit's recipe, once for each channel if it takes them one by one, and gives its ports their values. */
export function expand(unit: Unit, surroundings: Surroundings): Expansion {
  const { type, params } = unit;
  const expansion = new Expansion();
  const isByChannel = type.channels === 'input' && !type.widens?.(params);
  const runs = Array.from({ length: isByChannel ? unit.channels : 1 }, (_, channel) => {
    const dsp = new Builder(unit, channel, expansion, surroundings);
    const inputs: Record<string, unknown> = { ...params };
    for (const name in type.inputs) inputs[name] = dsp.input(name);
    for (const name in type.params) if (isPortParam(type.params[name])) inputs[name] = dsp.input(name);
    return type.modular?.(noting(inputs, expansion.reads), dsp) ?? {};
  });

  for (const name in type.outputs) {
    const values = runs.flatMap((outputs) => outputs[name] ?? []);
    const ports = surroundings.wiring.outputs(unit, name);
    if (
      values.length === 0 ||
      !values.every((value) => value instanceof Value || typeof value === 'number')
    ) {
      throw new TypeError(`The recipe gave no value for its output "${name}".`);
    }
    if (values.length > ports.length)
      throw new TypeError(`A stereo output needs channels: 2, and "${name}" has not.`);
    ports.forEach((port, channel) => {
      port.value = guarded(values[channel] ?? values[0] ?? 0, unit);
    });
  }
  return expansion;
}
