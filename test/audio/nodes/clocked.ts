import type { Take } from '../../../audio/testing/index.ts';
import type { ParamValues } from '../../../graph/node-spec.ts';
import { type Nodes, probe } from './rig.ts';

/** Sixteenths at 1,500 bpm are 10 ms long. */
export const FAST: Nodes = { clock: ['clock', { tempo: 1500 }] };
const STEP = 480;

export const clocked = (
  type: string,
  params: ParamValues,
  ports: string[],
  steps: number,
  more: Nodes = {},
  cables: string[] = [],
) =>
  probe(
    { ...FAST, node: [type, params], ...more },
    ['clock > node.clock', ...cables],
    ports.map((port) => `node.${port}`),
    steps / 100,
  );

export const rhythmOf = (gate: Take) =>
  Array.from({ length: gate.samples.length / STEP }, (_, step) =>
    gate.rises().includes(step * STEP) ? 'x' : '.',
  ).join('');
export const eachStep = (take: Take) =>
  Array.from(
    { length: take.samples.length / STEP },
    (_, step) => Number(take.samples[step * STEP]?.toFixed(3)) + 0,
  );
