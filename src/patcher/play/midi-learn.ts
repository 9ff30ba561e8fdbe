import { hasTravel } from '../../../graph/artwork/panel.ts';
import { valueAtShare } from '../../../graph/artwork/pose.ts';
import { setParam } from '../../../graph/edits/wiring.ts';
import { MIDI } from '../../../graph/format.ts';
import type { PatchNode, PortRef } from '../../../graph/node.ts';
import { describePort } from '../panels/describe.ts';
import type { Workbench } from '../workbench.ts';
import { readControl } from './midi.ts';

/** The `channel:controller` that turns a knob. */
export const learnedControl = ({ attributes }: PatchNode, name: string): string | undefined =>
  attributes[MIDI + name]?.trim();

/** Whether the patch needs MIDI devices in order to be played. */
export const usesMidi = ({ patch }: Workbench): boolean =>
  [...patch.nodes.values()].some(
    ({ spec, attributes }) =>
      spec.midi !== undefined || Object.keys(attributes).some((name) => name.startsWith(MIDI)),
  );

export async function startLearning(bench: Workbench, knob: PortRef): Promise<void> {
  await bench.midi.open();
  const problem = bench.midi.problem.peek();
  bench.editor.notice.value =
    problem ?? `Move a control on your MIDI device to turn ${describePort(bench, knob)}.`;
  bench.learning.value = problem ? undefined : knob;
}

export function setLearned(
  { editor, patch }: Workbench,
  { node, port }: PortRef,
  control: string | undefined,
): void {
  const element = patch.node(node)?.element;
  if (element) editor.edit((transaction) => transaction.set(element, { [MIDI + port]: control }));
}

/** Turns the knobs that have learned a control. These are edits, so they are saved and can be undone. */
export function turnLearnedKnobs(bench: Workbench, data: readonly number[]): void {
  const { editor, patch, learning } = bench;
  const moved = readControl(data);
  if (!moved) return;
  const learner = learning.peek();
  if (learner) {
    learning.value = undefined;
    setLearned(bench, learner, moved.control);
    editor.notice.value = `MIDI control ${moved.control} now turns ${describePort(bench, learner)}.`;
  }
  editor.edit((transaction) => {
    for (const node of patch.nodes.values()) {
      for (const [port, param] of Object.entries(node.spec.params)) {
        if (!hasTravel(param) || learnedControl(node, port) !== moved.control) continue;
        setParam(transaction, patch, { node: node.id, port }, valueAtShare(param, moved.value));
      }
    }
  }, 'midi');
}
