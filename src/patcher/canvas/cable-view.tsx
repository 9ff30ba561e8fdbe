import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { cableClass, curvePath } from '../../face/cable.ts';
import { typeAmount } from '../actions/cables.ts';
import { describeCable } from '../panels/describe.ts';
import type { Workbench } from '../workbench.ts';
import { selectOnFocus } from './focus.ts';
import { amountBox, soleCable } from './hit.ts';
import type { CableView } from './scene.ts';

export function Cable({ bench, view }: { bench: Workbench; view: CableView }): JSX.Element | null {
  // Each of these computes a primitive, which compares equal while it is unchanged, so an edit elsewhere
  // redraws nothing here.
  const stroke = useComputed(() => view.look.value.stroke).value;
  const className = useComputed(() => cableClass(view.look.value)).value;
  const label = useComputed(() => describeCable(view)).value;
  // A selected node's cables stand out too, so that they can be followed through a tangle.
  const hovered = useComputed(
    () => bench.hovered.value === view || view.source?.selected.value || view.target?.selected.value,
  ).value;
  const inHand = useComputed(() => bench.looseCable.value?.replaces === view.element).value;
  const d = curvePath(view.curve.value);
  const halo = view.selected.value ? 'ink-halo ink-chosen' : hovered ? 'ink-halo ink-hovered' : 'ink-halo';
  if (!d) return null;
  return (
    <g
      class={inHand ? 'ink-in-hand' : undefined}
      role="button"
      aria-label={label}
      tabindex={0}
      onFocus={() => selectOnFocus(bench, view.element)}
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        typeAmount(bench, view);
      }}
    >
      <path class={halo} d={d} />
      <path data-elementtype="connector" class={className} stroke={stroke} d={d} />
    </g>
  );
}

/** The selected cable's amount, to drag or to type over. */
export function AmountTag({ bench }: { bench: Workbench }): JSX.Element | null {
  const view = soleCable(bench);
  const box = view && amountBox(view);
  if (!box || bench.looseCable.value) return null;
  return (
    <g class="ink-amount">
      <rect {...box} rx={box.height / 2} />
      <text class="ink-text" x={box.x + box.width / 2} y={box.y + box.height / 2 + 4} text-anchor="middle">
        × {formatNumber(view.connector.value.amount)}
      </text>
    </g>
  );
}
