import type { PanelActions } from '../../../audio/panel.ts';
import { portNameProblem } from '../../../graph/edits/subpatch-ports.ts';
import { setParam } from '../../../graph/edits/wiring.ts';
import type { PortRef } from '../../../graph/node.ts';
import {
  isChoiceParam,
  isNumberParam,
  isToggleParam,
  own,
  type Param,
  type ParamValue,
} from '../../../graph/node-spec.ts';
import { transformBox } from '../../../graph/svg/matrix.ts';
import { formatValue } from '../../../graph/values/format-value.ts';
import { parseValue } from '../../../graph/values/parse-value.ts';
import { clamp, nudged } from '../../../graph/values/taper.ts';
import { displayName, type FaceRow } from '../../face/measure.ts';
import { selectTouched } from '../canvas/focus.ts';
import type { NodeView } from '../canvas/scene.ts';
import type { Workbench } from '../workbench.ts';
import { chooseFile } from './files.ts';

function paramAt(
  { patch }: Workbench,
  { node, port }: PortRef,
): { param: Param; value: ParamValue } | undefined {
  const owner = patch.node(node);
  const param = owner && own(owner.spec.params, port);
  return param && { param, value: owner.params[port] ?? param.default };
}

/** With `merge`, a run of changes to one parameter is one undo step. */
export function changeParam(
  { editor, patch }: Workbench,
  ref: PortRef,
  value: ParamValue,
  merge = false,
): void {
  editor.edit(
    (transaction) => setParam(transaction, patch, ref, value),
    merge ? `param ${ref.node} ${ref.port}` : undefined,
  );
}

/** Returns what is wrong with the text, if it was not taken. */
export function typeParam(bench: Workbench, ref: PortRef, text: string): string | undefined {
  const current = paramAt(bench, ref);
  const parsed = current && parseValue(text, current.param);
  if (!parsed || parsed.problem !== undefined || parsed.value === current.value) return parsed?.problem;
  const clash = portNameProblem(bench.patch, ref, String(parsed.value));
  if (!clash) changeParam(bench, ref, parsed.value);
  return clash;
}

/** Moves by a share of a knob's travel, or to the next option. */
export function stepParam(bench: Workbench, ref: PortRef, step: number | 'reset'): void {
  const current = paramAt(bench, ref);
  if (!current) return;
  const { param, value } = current;
  if (step === 'reset') changeParam(bench, ref, param.default);
  else if (isNumberParam(param)) changeParam(bench, ref, nudged(param, Number(value), step), true);
  else if (isChoiceParam(param)) {
    const index = clamp(param.options.indexOf(String(value)) + Math.sign(step), 0, param.options.length - 1);
    changeParam(bench, ref, param.options[index] ?? value, true);
  }
}

/** What a click or Enter does on a row: flip it, list its options, or open a field that starts with `typed`. */
export function activateRow(
  bench: Workbench,
  view: NodeView,
  { name, param, box }: FaceRow,
  typed?: string,
): void {
  const { node, matrix } = view.placed.peek();
  const ref = { node: node.id, port: name };
  const value = node.params[name] ?? param.default;
  const place = transformBox(matrix, box);
  const label = displayName(name);
  const offer = (options: readonly string[], show: (option: string) => string): void => {
    const choices = options.map((option) => ({
      label: show(option),
      current: option === value,
      choose: () => changeParam(bench, ref, option),
    }));
    bench.popup.value = { kind: 'picker', label, at: { x: place.x + 6, y: place.y + place.height }, choices };
  };

  if (isToggleParam(param)) changeParam(bench, ref, !value);
  else if (isChoiceParam(param)) offer(param.options, displayName);
  else if ('language' in param) {
    // Beside the node, so that its ports and knobs can be seen to come and go.
    const { x, y, width } = view.placed.peek().box;
    bench.popup.value = { kind: 'program', label: node.label, at: { x: x + width + 24, y }, param: ref };
  } else if ('file' in param && param.file)
    chooseFile(bench, param.file, (id) => changeParam(bench, ref, id));
  else if ('device' in param && param.device) {
    const { device } = param;
    bench.editor.attempt(async () => {
      await bench.midi.open();
      offer([...new Set([param.default, String(value), ...bench.midi.deviceNames(device)])], (option) =>
        formatValue(option, param),
      );
    });
  } else {
    bench.popup.value = {
      kind: 'field',
      label,
      box: place,
      text: typed ?? String(value),
      replacing: typed === undefined,
      multiline: 'multiline' in param && param.multiline,
      commit: (text) => typeParam(bench, ref, text),
      reset: isNumberParam(param) ? () => stepParam(bench, ref, 'reset') : undefined,
    };
  }
}

export function panelActions(bench: Workbench, node: string): PanelActions {
  const { editor, patch, sound } = bench;
  return {
    set(values) {
      const element = patch.node(node)?.element;
      if (element) selectTouched(bench, element);
      editor.edit((transaction) => {
        for (const [port, value] of Object.entries(values)) {
          if (value !== undefined) setParam(transaction, patch, { node, port }, value);
        }
      });
    },
    edit(change) {
      const owner = patch.node(node);
      if (owner) editor.edit((transaction) => change(transaction, patch, owner));
    },
    send: (message) => sound.engine.peek()?.send(node, message),
  };
}
