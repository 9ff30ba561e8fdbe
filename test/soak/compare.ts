import { createEngine } from '../../audio/create-engine.ts';
import { closeContext } from '../../audio/hosts/close-context.ts';
import { createStandardizedContext, standardizedHost } from '../../audio/hosts/standardized.ts';
import { buildCircuit } from '../../graph/circuit.ts';
import { Patch } from '../../graph/patch.ts';
import { parseSvg } from '../../graph/svg/index.ts';
import { MEMORYLESS } from './random-edits.ts';

const PATIENCE_MS = 15_000;

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Fades take a moment, so a difference counts only if it stays. */
export async function lasting(findProblems) {
  const deadline = performance.now() + PATIENCE_MS;
  while (findProblems().length > 0 && performance.now() < deadline) await pause(30);
  return findProblems();
}

const describe = ({ nodes, cables }) =>
  JSON.stringify([
    [...nodes.values()].map((node) => ({ ...node, type: node.type.type })),
    [...cables.values()],
  ]);

/** The nodes that only memoryless nodes feed, with no loop. */
function steadyNodes({ nodes, cables }) {
  const steady = new Set<string>();
  const isSteady = ({ id, type }) =>
    MEMORYLESS.includes(type.type) &&
    [...cables.values()].every(({ from, to }) => to !== id || steady.has(from));
  for (let before = -1; before !== steady.size; ) {
    before = steady.size;
    for (const node of nodes.values()) if (isSteady(node)) steady.add(node.id);
  }
  return [...steady].map((id) => [id, Object.keys(nodes.get(id).type.outputs)[0]]);
}

/** Builds a second engine from the saved file, and lists how the live one differs from it. */
export async function compareWithFresh(patcher) {
  const patch = new Patch(parseSvg(patcher.text()), [...patcher.patch.types.values()]);
  const circuit = buildCircuit(patch);
  const problems = patch.faults.map(({ message }) => message);
  if (describe(circuit) !== describe(buildCircuit(patcher.patch)))
    problems.push('The saved circuit differs.');

  const context = createStandardizedContext();
  const engines = [patcher.sound.engine.value, createEngine({ context, patch, host: standardizedHost })];
  engines[1].output.connect(context.destination);
  const outputs = steadyNodes(circuit);
  const probes = engines.map((engine) => outputs.map(([id, port]) => engine.probe(id, port)));
  await Promise.all(engines.map((engine) => engine.settled()));

  const differences = await lasting(() => {
    const [live, fresh] = probes.map((readers) => readers.map((reader) => reader.read()?.value));
    const counts = engines.map(({ audioNodeCount }) => audioNodeCount);
    return [
      ...outputs.flatMap(([id], at) =>
        Math.abs(live[at] - fresh[at]) <= 1e-3 * (1 + Math.abs(fresh[at]))
          ? []
          : `${id} gives ${live[at]}, and afresh ${fresh[at]}.`,
      ),
      ...(counts[0] === counts[1] ? [] : [`It holds ${counts[0]} audio nodes, and afresh ${counts[1]}.`]),
    ];
  });
  for (const reader of probes.flat()) reader.release();
  engines[1].dispose();
  await closeContext(context);
  return { problems: [...problems, ...differences], compared: outputs.length };
}
