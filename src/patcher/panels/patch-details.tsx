import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { reportFault } from '../../../graph/fault.ts';
import { SIGNALS, type Signal } from '../../../graph/node-spec.ts';
import {
  childElements,
  createElement,
  localName,
  type SvgElement,
  textContent,
} from '../../../graph/svg/tree.ts';
import { goTo } from '../canvas/focus.ts';
import { returnToPiano } from '../play/computer-keys.ts';
import type { Workbench } from '../workbench.ts';
import { counted } from './describe.ts';
import { TextField } from './text-field.tsx';

interface Props {
  readonly bench: Workbench;
}

const MOST_FAULTS = 50;

const MEANINGS: Record<Signal, string> = {
  audio: 'sound',
  control: 'moves a knob',
  pitch: 'semitones from A4',
  gate: 'on or off',
};

/** The file's own title or description, which viewers and the gallery show. */
function About({ bench, tag, label }: Props & { tag: 'title' | 'desc'; label: string }): JSX.Element {
  const { editor } = bench;
  const find = (): SvgElement | undefined =>
    childElements(editor.document.root).find((child) => localName(child) === tag);
  const text = useComputed(() => {
    editor.revision.value;
    return textContent(find() ?? createElement(tag)).trim();
  }).value;
  const commit = (typed: string): undefined => {
    editor.edit((transaction) => {
      const { root } = editor.document;
      const element = find() ?? createElement(tag);
      if (!element.parent)
        transaction.insert(
          root,
          element,
          childElements(root).find((child) => localName(child) !== 'title'),
        );
      if (typed.trim()) transaction.setText(element, typed);
      else transaction.remove(element);
    });
  };
  return (
    <div class="ink-setting">
      <span>{label.toLowerCase()}</span>
      <TextField
        label={label}
        text={text}
        multiline={tag === 'desc'}
        commit={commit}
        done={() => returnToPiano(bench)}
      />
    </div>
  );
}

export function PatchDetails({ bench }: Props): JSX.Element {
  const faults = bench.faults.value;
  const problem = bench.midi.problem.value;
  const devices = bench.midi.deviceNames('input');
  return (
    <>
      {faults.length > 0 && (
        <section>
          <h2>Faults</h2>
          <p>These stay in the file. The rest of the patch plays.</p>
          {faults.slice(0, MOST_FAULTS).map((fault, index) => (
            <button key={index} type="button" class="ink-fault" onClick={() => goTo(bench, fault.element)}>
              {fault.element.position && `Line ${reportFault(fault).line}: `}
              {fault.message}
            </button>
          ))}
          {faults.length > MOST_FAULTS && <p>And {faults.length - MOST_FAULTS} more.</p>}
        </section>
      )}
      <section>
        <h2>{bench.editor.scope.value ? 'Subpatch' : 'Patch'}</h2>
        {!bench.editor.scope.value && (
          <>
            <About bench={bench} tag="title" label="Title" />
            <About bench={bench} tag="desc" label="About" />
          </>
        )}
        <p>
          {counted(bench.scene.nodes.value.size, 'node')} and{' '}
          {counted(bench.scene.cables.value.size, 'cable')}.
          {bench.scene.nodes.value.size > 0 && ' Select one for its exact values and its help.'}
        </p>
      </section>
      {(problem || devices.length > 0) && (
        <section>
          <h3>MIDI</h3>
          <p>{problem ?? devices.join(', ')}</p>
        </section>
      )}
      <section>
        <h3>Cables</h3>
        <dl class="ink-legend">
          {SIGNALS.map((signal) => (
            <div key={signal} style={{ '--line': `var(--ink-${signal})` }}>
              <dt>{signal}</dt>
              <dd>{MEANINGS[signal]}</dd>
            </div>
          ))}
          <div data-look="thick">
            <dt>thick</dt>
            <dd>several voices</dd>
          </div>
          <div data-look="dotted">
            <dt>dotted</dt>
            <dd>closes a loop</dd>
          </div>
        </dl>
      </section>
    </>
  );
}
