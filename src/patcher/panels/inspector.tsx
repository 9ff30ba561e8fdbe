import type { JSX } from 'preact';
import { isPatchElement } from '../../../graph/format.ts';
import { handleKey, PropertyPanel } from '../../editor/index.ts';
import { commitAmount } from '../actions/cables.ts';
import { soleShape } from '../artwork/link-shape.ts';
import { ShapeDetails } from '../artwork/shape-details.tsx';
import { soleCable } from '../canvas/hit.ts';
import type { CableView } from '../canvas/scene.ts';
import { returnToPiano } from '../play/computer-keys.ts';
import type { Workbench } from '../workbench.ts';
import { CableSummary } from './cable-tip.tsx';
import { CommandButton } from './command-button.tsx';
import { NodeDetails } from './node-details.tsx';
import { Partners } from './partners.tsx';
import { PatchDetails } from './patch-details.tsx';
import { isSettled, TextField } from './text-field.tsx';

interface Props {
  readonly bench: Workbench;
}

/** Plain keys belong to the controls, and so does undo while a field holds new typing. */
function passShortcut({ editor }: Workbench, event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey) return;
  const key = event.key.toLowerCase();
  if (isSettled(event.target) && ['z', 'y'].includes(key)) {
    event.preventDefault();
    editor.run(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  } else handleKey(editor, event);
}

/** Exact values and help for what is selected, or else the state of the whole patch. */
export function Inspector({ bench }: Props): JSX.Element {
  const selection = [...bench.editor.selection.value];
  const [first] = selection;
  const node = selection.length === 1 && first ? bench.scene.nodes.value.get(first) : undefined;
  const cable = soleCable(bench);
  const shape = soleShape(bench);
  let body = <PatchDetails bench={bench} />;
  if (node) body = <NodeDetails key={node.key} bench={bench} view={node} />;
  else if (cable) body = <CableDetails key={cable.key} bench={bench} view={cable} />;
  else if (!selection.every(isPatchElement)) {
    body = (
      <>
        {shape && <ShapeDetails bench={bench} element={shape} />}
        <PropertyPanel editor={bench.editor} />
      </>
    );
  } else if (first) body = <Several bench={bench} />;
  return (
    <aside
      class="ink-inspector"
      aria-label="Inspector"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else to focus
      tabIndex={0}
      onKeyDown={(event) => passShortcut(bench, event)}
    >
      {body}
      {node?.settings.value.spec.bus && <Partners bench={bench} node={node.settings.value} />}
    </aside>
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
          done={() => returnToPiano(bench)}
        />
      </div>
      <p>The signal is multiplied by this. At a knob, the result adds to the knob's value.</p>
      <div class="ink-actions">
        <CommandButton bench={bench} id="delete" />
      </div>
    </section>
  );
}
