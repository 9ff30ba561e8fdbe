// Invisible shapes over a face, which give its parts names, focus, keys and cursors. Pointer presses do not
// use them: see hit.ts.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { PanelControl } from '../../../audio/panel.ts';
import { isNumberParam, isToggleParam } from '../../../graph/node-spec.ts';
import { centerOf } from '../../../graph/svg/geometry.ts';
import { formatValue } from '../../../graph/values/format-value.ts';
import { displayName, type Face, type FacePort, type FaceRow, type Node } from '../../face/measure.ts';
import { ARROWS, neighbour } from '../../face/neighbour.ts';
import { isActivation, KEY_STEPS, take } from '../../perform/controls/param-keys.ts';
import { accepts, offerTargets } from '../actions/cables.ts';
import { activateRow, panelActions, stepParam } from '../actions/params.ts';
import { playPanel } from '../modes/play-panel.ts';
import type { Workbench } from '../workbench.ts';
import { controlsOf } from './hit.ts';
import type { NodeView } from './scene.ts';

interface Props {
  readonly bench: Workbench;
  readonly view: NodeView;
  readonly node: Node;
  /** Tab stops only inside a selected node, or a large patch would have thousands. */
  readonly tabindex: 0 | -1;
}

export const PORT_RADIUS = 10;

export function FaceControls({ face, ...rest }: Omit<Props, 'tabindex'> & { face: Face }): JSX.Element {
  const props = { ...rest, tabindex: rest.view.selected.value ? 0 : -1 } as const;
  const port = (one: FacePort): JSX.Element => <Port key={`${one.end} ${one.name}`} {...props} port={one} />;
  return (
    <g class="ink-controls">
      {face.ports.filter(({ isParam }) => !isParam).map(port)}
      {face.panel && <PanelControls {...props} face={face} />}
      {face.rows.map((row) => (
        <Row key={row.name} {...props} row={row} />
      ))}
      {face.ports.filter(({ isParam }) => isParam).map(port)}
    </g>
  );
}

function Port({ bench, node, port, tabindex }: Props & { port: FacePort }): JSX.Element {
  const plug = { node: node.id, port: port.name, end: port.end };
  const loose = bench.looseCable.value;
  const side = port.end === 'from' ? 'output' : 'input';
  return (
    <circle
      class={loose && accepts(bench, loose, plug) ? 'ink-port ink-target' : 'ink-port'}
      data-port={port.name}
      data-side={side}
      cx={port.x}
      cy={port.y}
      r={PORT_RADIUS}
      role="button"
      aria-label={`${displayName(port.name)}, ${port.signal} ${side}`}
      tabindex={tabindex}
      onKeyDown={(event) => {
        if (!isActivation(event)) return;
        take(event);
        offerTargets(bench, plug);
      }}
    />
  );
}

function Row({ bench, view, node, row, tabindex }: Props & { row: FaceRow }): JSX.Element {
  const { name, param, box } = row;
  const value = node.params[name] ?? param.default;
  const label = displayName(name);
  const aria = isNumberParam(param)
    ? ({
        role: 'slider',
        'aria-label': label,
        'aria-valuemin': Math.min(param.min, Number(value)),
        'aria-valuemax': Math.max(param.max, Number(value)),
        'aria-valuenow': Number(value),
        'aria-valuetext': formatValue(value, param),
      } as const)
    : isToggleParam(param)
      ? ({ role: 'switch', 'aria-label': label, 'aria-checked': value === true } as const)
      : ({ role: 'button', 'aria-label': `${label}: ${value}` } as const);

  const onKeyDown = (event: KeyboardEvent): void => {
    const ref = { node: node.id, port: name };
    const step = event.key === 'Delete' || event.key === 'Backspace' ? 'reset' : KEY_STEPS[event.key];
    if (isActivation(event)) activateRow(bench, view, row);
    else if (isNumberParam(param) && /^[\d.-]$/.test(event.key) && !event.ctrlKey)
      activateRow(bench, view, row, event.key);
    else if (step === undefined) return;
    else stepParam(bench, ref, step === 'reset' || !event.shiftKey ? step : step / 10);
    take(event);
  };

  return (
    <rect
      data-param={name}
      x={6}
      y={box.y}
      width={box.width - 12}
      height={box.height}
      rx={5}
      tabindex={tabindex}
      onKeyDown={onKeyDown}
      {...aria}
    />
  );
}

/** A panel is one tab stop, and the arrow keys move within it. */
function PanelControls({ bench, view, node, face, tabindex }: Props & { face: Face }): JSX.Element {
  const current = useSignal(0);
  const controls = controlsOf(bench, { ...view.placed.peek(), node, face });
  const actions = panelActions(bench, node.id);

  const onKeyDown = (event: KeyboardEvent & { currentTarget: Element }, control: PanelControl): void => {
    const direction = ARROWS[event.key];
    if (direction) {
      const next = event.currentTarget.parentElement?.children[neighbour(controls, control, direction)];
      if (next instanceof SVGElement) next.focus({ preventScroll: true });
    } else if (isActivation(event)) {
      if (!event.repeat) control.press?.(actions, centerOf(control.box));
    } else if (/^[-+=]$/.test(event.key) && control.step) control.step(actions, event.key === '-' ? -1 : 1);
    else return;
    take(event);
  };

  // The canvas takes a second finger for a pinch. While one is playing a panel, the others play too.
  const onPointerDown = (event: PointerEvent & { currentTarget: Element }, control: PanelControl): void => {
    if (event.isPrimary || !control.release || bench.editor.mode.peek() !== playPanel.name) return;
    event.stopPropagation();
    control.press?.(actions, centerOf(control.box));
    event.currentTarget.addEventListener('lostpointercapture', () => control.release?.(actions), {
      once: true,
    });
  };

  return (
    <g transform={`translate(${face.panel?.x} ${face.panel?.y})`}>
      {controls.map((control, index) => (
        <rect
          key={index}
          {...control.box}
          role="button"
          aria-label={
            typeof control.state === 'string' ? `${control.label}: ${control.state}` : control.label
          }
          aria-pressed={typeof control.state === 'boolean' ? control.state : undefined}
          tabindex={index === Math.min(current.value, controls.length - 1) ? tabindex : -1}
          onFocus={() => {
            current.value = index;
          }}
          onPointerDown={(event) => onPointerDown(event, control)}
          onBlur={() => control.release?.(actions)}
          onKeyDown={(event) => onKeyDown(event, control)}
          onKeyUp={(event) => isActivation(event) && control.release?.(actions)}
        />
      ))}
    </g>
  );
}
