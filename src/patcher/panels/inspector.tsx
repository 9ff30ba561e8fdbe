import type { JSX } from 'preact';
import { reportFault } from '../../../graph/fault.ts';
import { isPatchElement } from '../../../graph/format.ts';
import { SIGNALS, type Signal } from '../../../graph/node-spec.ts';
import { PropertyPanel } from '../../editor/index.ts';
import { commitAmount } from '../actions/cables.ts';
import { goTo } from '../canvas/focus.ts';
import { soleCable } from '../canvas/hit.ts';
import type { CableView } from '../canvas/scene.ts';
import { counted } from '../describe.ts';
import type { Workbench } from '../workbench.ts';
import { CableSummary } from './cable-tip.tsx';
import { NodeDetails } from './node-details.tsx';
import { TextField } from './text-field.tsx';

interface Props {
  readonly bench: Workbench;
}

const MOST_FAULTS = 50;

/** Exact values and help for what is selected, or else the state of the whole patch. */
export function Inspector({ bench }: Props): JSX.Element {
  const selection = [...bench.editor.selection.value];
  const [first] = selection;
  const node = selection.length === 1 && first ? bench.scene.nodes.value.get(first) : undefined;
  const cable = soleCable(bench);
  let body = <Overview bench={bench} />;
  if (node) body = <NodeDetails key={node.key} bench={bench} view={node} />;
  else if (cable) body = <CableDetails key={cable.key} bench={bench} view={cable} />;
  else if (!selection.every(isPatchElement)) body = <PropertyPanel editor={bench.editor} />;
  else if (first) body = <Several bench={bench} />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus
    <aside class="ink-inspector" aria-label="Inspector" tabIndex={0}>
      {body}
    </aside>
  );
}

function CommandButton({ bench: { editor }, id }: Props & { id: string }): JSX.Element | null {
  const command = editor.commands.find((candidate) => candidate.id === id);
  if (!command || command.when?.(editor.context()) === false) return null;
  return (
    <button type="button" onClick={() => editor.run(id)}>
      {command.label}
    </button>
  );
}

function Several({ bench }: Props): JSX.Element {
  return (
    <section>
      <h2>{bench.editor.selection.value.size} selected</h2>
      <div class="ink-actions">
        {['make-subpatch', 'bypass', 'duplicate', 'delete'].map((id) => (
          <CommandButton key={id} bench={bench} id={id} />
        ))}
      </div>
    </section>
  );
}

function CableDetails({ bench, view }: Props & { view: CableView }): JSX.Element {
  const { amount, faults, element } = view.connector.value;
  return (
    <section>
      <h2>Cable</h2>
      <div class="ink-tip ink-summary">
        <CableSummary bench={bench} view={view} />
      </div>
      {faults.map(({ message }) => (
        <p key={message} class="ink-problem">
          {message}
        </p>
      ))}
      <div class="ink-setting">
        <span>amount</span>
        <TextField
          label="Amount"
          text={String(amount)}
          commit={(text) => commitAmount(bench, element, text)}
        />
      </div>
      <p>The signal is multiplied by this. At a knob, the result adds to the knob's value.</p>
      <div class="ink-actions">
        <CommandButton bench={bench} id="delete" />
      </div>
    </section>
  );
}

const MEANINGS: Record<Signal, string> = {
  audio: 'sound',
  control: 'moves a knob',
  pitch: 'semitones from A4',
  gate: 'on or off',
};

function Overview({ bench }: Props): JSX.Element {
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
        <h2>Patch</h2>
        <p>
          {counted(bench.scene.nodes.value.size, 'node')} and{' '}
          {counted(bench.scene.cables.value.size, 'cable')}. Select one for its exact values and its help.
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
