import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { shapeParams } from '../../../graph/artwork/named-shapes.ts';
import { dataFileOf } from '../../../graph/files/data-files.ts';
import {
  canBypass,
  isChoiceParam,
  isNumberParam,
  isToggleParam,
  type Param,
} from '../../../graph/node-spec.ts';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { strokeOf, tintOf } from '../../face/draw-face.ts';
import { displayName, type Node } from '../../face/measure.ts';
import { FAMILY_NAMES } from '../../face/theme.ts';
import { chooseFile } from '../actions/files.ts';
import { setBypassed, setLabel } from '../actions/nodes.ts';
import { changeParam, typeParam } from '../actions/params.ts';
import type { NodeView } from '../canvas/scene.ts';
import { paramItems } from '../menus.ts';
import { returnToPiano } from '../play/computer-keys.ts';
import { learnedControl } from '../play/midi-learn.ts';
import { ProgramField } from '../text/program-field.tsx';
import type { Workbench } from '../workbench.ts';
import { CommandButton } from './command-button.tsx';
import { Help } from './help.tsx';
import { TextField } from './text-field.tsx';

interface Props {
  readonly bench: Workbench;
  readonly node: Node;
}

export function NodeDetails({ bench, view }: { bench: Workbench; view: NodeView }): JSX.Element {
  const node = view.settings.value;
  const { spec, element } = node;
  const status = useMemo(() => bench.sound.statusOf(node.id), [bench, node.id]).value;
  const outlines = shapeParams(spec).map(([, pathName]) => pathName);
  const problems = [
    ...node.faults.map(({ message }) => message),
    status?.text,
    spec.midi && bench.midi.problem.value,
  ];
  return (
    <>
      <section>
        <h2>
          <i style={{ background: tintOf(node) }} />
          {spec.title}
          <small>{FAMILY_NAMES[spec.family]}</small>
        </h2>
        <Help text={spec.help} />
        {problems.map(
          (text) =>
            text && (
              <p key={text} class="ink-problem">
                {text}
              </p>
            ),
        )}
        <div class="ink-actions">
          {['enter-subpatch', 'swap-subpatch', 'presets'].map((id) => (
            <CommandButton key={id} bench={bench} id={id} />
          ))}
        </div>
      </section>
      {Object.keys(spec.params).length > 0 && (
        <section>
          {Object.entries(spec.params)
            .filter(([name]) => !outlines.includes(name))
            .map(([name, param]) => (
              <Setting key={name} bench={bench} node={node} name={name} param={param} />
            ))}
        </section>
      )}
      <section>
        <div class="ink-setting">
          <span>label</span>
          <TextField
            label="Label"
            text={node.label}
            commit={(text) => setLabel(bench, element, text)}
            done={() => returnToPiano(bench)}
          />
        </div>
        <Tint bench={bench} node={node} />
        {canBypass(spec) && (
          <label class="ink-setting">
            <span>bypass</span>
            <input
              type="checkbox"
              checked={node.bypassed}
              onChange={() => setBypassed(bench, [node], !node.bypassed)}
            />
          </label>
        )}
        <p>
          {spec.type}, id “{node.id}”
        </p>
      </section>
    </>
  );
}

function Tint({ bench: { editor }, node }: Props): JSX.Element {
  const { element } = node;
  const setStroke = (stroke: string | undefined): unknown =>
    editor.edit((transaction) => {
      const style = element.attributes.style?.replace(/(^|;)\s*stroke\s*:[^;]*/, '');
      transaction.set(element, { stroke, style });
    }, `tint ${node.id}`);
  const tint = tintOf(node);
  return (
    <div class="ink-setting">
      <span>colour</span>
      <input
        type="color"
        aria-label="Stroke colour"
        value={/^#\w{6}$/.test(tint) ? tint : '#808080'}
        onInput={(event) => setStroke(event.currentTarget.value)}
      />
      {strokeOf(element) && (
        <button
          type="button"
          aria-label="Use the family's colour"
          title="Use the family's colour"
          onClick={() => setStroke(undefined)}
        >
          ×
        </button>
      )}
    </div>
  );
}

function Setting({ bench, node, name, param }: Props & { name: string; param: Param }): JSX.Element {
  const label = displayName(name);
  const control = learnedControl(node, name);
  const range =
    isNumberParam(param) &&
    `${formatNumber(param.min, param.unit)} to ${formatNumber(param.max, param.unit)}`;
  const notes = [
    param.help,
    control && `MIDI control ${control}.`,
    node.exposed.has(name) && "On the subpatch's face.",
  ];

  const offerActions = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const { view } = bench.editor;
    const context = bench.editor.context();
    const choices = paramItems(bench, node, name)
      .filter((item) => item.when?.(context) ?? true)
      .map((item) => ({ label: item.label, choose: () => item.run?.(context) }));
    const y = currentTarget.offsetTop - (currentTarget.offsetParent?.scrollTop ?? 0);
    bench.popup.value = {
      kind: 'picker',
      label,
      at: view.toDocument({ x: view.size.peek().width, y }),
      choices,
    };
  };

  return (
    <div class="ink-setting" title={range || undefined}>
      <span>
        {label}
        {'unit' in param && param.unit !== 'voices' && <small> {param.unit}</small>}
      </span>
      <ValueField bench={bench} node={node} name={name} param={param} />
      <button type="button" aria-label={`More for ${label}`} aria-haspopup="listbox" onClick={offerActions}>
        ⋯
      </button>
      {notes.some(Boolean) && <Help text={notes.filter(Boolean).join(' ')} />}
    </div>
  );
}

function ValueField({ bench, node, name, param }: Props & { name: string; param: Param }): JSX.Element {
  const ref = { node: node.id, port: name };
  const label = displayName(name);
  const value = node.params[name] ?? param.default;
  if (isToggleParam(param)) {
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={value === true}
        onChange={() => changeParam(bench, ref, !value)}
      />
    );
  }
  if (isChoiceParam(param)) {
    return (
      <select
        aria-label={label}
        value={String(value)}
        onChange={(event) => changeParam(bench, ref, event.currentTarget.value)}
      >
        {param.options.map((option) => (
          <option key={option} value={option}>
            {displayName(option)}
          </option>
        ))}
      </select>
    );
  }
  if ('file' in param && param.file && param.file !== 'link') {
    const kind = dataFileOf(param);
    return (
      <button
        type="button"
        class="ink-file"
        onClick={() => chooseFile(bench, kind ?? 'audio', (id) => changeParam(bench, ref, id))}
      >
        {bench.files(String(value), kind)?.name ?? 'Choose a file…'}
      </button>
    );
  }
  if ('language' in param) return <ProgramField bench={bench} param={ref} label={label} />;
  const multiline = 'multiline' in param && param.multiline;
  return (
    <TextField
      label={label}
      text={String(value)}
      multiline={multiline}
      commit={(text) => typeParam(bench, ref, text)}
      done={() => returnToPiano(bench)}
    />
  );
}
