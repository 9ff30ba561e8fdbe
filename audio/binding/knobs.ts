import { isPortParam, type ParamValues } from '../../graph/node-spec.ts';
import type { NetlistNode } from '../dsp/netlist.ts';
import type { Cells } from '../dsp/runtime/cells.ts';
import { KNOB_SECONDS } from './timing.ts';

/** Sets the cells of a modular node's parameters. */
export function setKnobs(
  cells: Cells,
  { id, type }: NetlistNode,
  params: ParamValues,
  sampleRate: number,
): void {
  for (const name in type.params) {
    const param = type.params[name];
    if (!isPortParam(param)) continue;
    // A knob with steps jumps, as the steps in between are not what was asked for.
    const glide = param.step === undefined ? Math.round(KNOB_SECONDS * sampleRate) : 0;
    cells.set(id, name, Number(params[name]), { glide });
  }
}
