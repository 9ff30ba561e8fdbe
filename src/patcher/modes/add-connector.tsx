import { signal } from '@preact/signals';
import { minus, type Point } from '../../../graph/svg/geometry.ts';
import type { Mode, Pointer } from '../../editor/index.ts';
import { cableCurve, curvePath } from '../../face/cable.ts';
import { placePort } from '../../face/placement.ts';
import { accepts, plugIn } from '../actions/cables.ts';
import { typeChoices } from '../actions/nodes.ts';
import { bestPort, otherEnd, signalAt } from '../actions/plugs.ts';
import { nodeAt, REACH } from '../canvas/hit.ts';
import { describePort } from '../panels/describe.ts';
import type { LooseCable, Plug, Workbench } from '../workbench.ts';

interface Input {
  readonly bench: Workbench;
  /** The cable that a click starts. */
  readonly cable: LooseCable;
  /** The cable that a drag starts in its place, where the press was on a plug. */
  readonly dragged?: LooseCable;
  readonly point: Point;
  /** Whether the pointer is down as the mode begins. */
  readonly pressed: boolean;
}

/** The port that the cable would go into: the one at the pointer, or the likeliest of the node there. */
function targetAt(
  bench: Workbench,
  cable: LooseCable,
  { point, type }: Pointer,
): Plug | 'refused' | undefined {
  const hit = nodeAt(bench, point, REACH[type] + 4);
  if (!hit) return undefined;
  const { id, spec } = hit.view.placed.peek().node;
  const end = otherEnd(cable.fixed.end);
  const fits = (port: string): boolean => accepts(bench, cable, { node: id, port, end });
  const { part } = hit;
  if (part.kind === 'port')
    return part.port.end === end && fits(part.port.name)
      ? { node: id, port: part.port.name, end }
      : 'refused';
  if (id === cable.fixed.node) return 'refused';
  // Sound dropped on a face means its input, even over a knob. Anything else means the knob.
  const isSound = signalAt(bench, cable.fixed) === 'audio' && Object.values(spec.inputs).includes('audio');
  const port =
    part.kind === 'param' && !isSound && fits(part.row.name)
      ? part.row.name
      : bestPort(bench, cable.fixed, spec);
  return port !== undefined && fits(port) ? { node: id, port, end } : 'refused';
}

/** One end of a cable follows the pointer: drag and release, or click and click again. */
export const addConnector: Mode<Input> = {
  name: 'add-connector',
  cursor: 'crosshair',
  enter(editor, { bench, cable: clicked, dragged, point, pressed }) {
    const loose = signal(point);
    let cable = clicked;
    let firstPress = pressed;
    if (!dragged) bench.looseCable.value = cable;

    const pointOf = ({ node, end, port }: Plug): Point | undefined => {
      const placed = bench.scene.viewOf(node)?.placed.value;
      return placed && placePort(placed, end, port);
    };

    function dropOnCanvas(at: Point): void {
      const { fixed, replaces } = cable;
      if (replaces) editor.edit((transaction) => transaction.remove(replaces));
      else {
        const choices = typeChoices(bench, (_, port) => minus(at, port), fixed);
        bench.popup.value = {
          kind: 'picker',
          label: `Connect ${describePort(bench, fixed)} to`,
          at,
          query: '',
          choices,
        };
      }
    }

    return {
      get spansClicks() {
        return !firstPress;
      },
      scrollsAtEdge: true,
      hint: 'Choose a lit port, or empty canvas for a new node. Esc cancels.',
      pointerMove(pointer) {
        if (firstPress && !pointer.dragged) return;
        if (firstPress && dragged) cable = dragged;
        bench.looseCable.value = cable;
        const target = targetAt(bench, cable, pointer);
        loose.value = (typeof target === 'object' && pointOf(target)) || pointer.point;
      },
      pointerUp(pointer) {
        bench.looseCable.value = cable;
        if (firstPress && !pointer.dragged) {
          firstPress = false;
          return;
        }
        const target = targetAt(bench, cable, pointer);
        if (!target) dropOnCanvas(pointer.point);
        else if (target !== 'refused') plugIn(bench, cable, target);
        editor.finish();
      },
      overlay() {
        const fixed = bench.looseCable.value?.fixed;
        const anchor = fixed && pointOf(fixed);
        if (!anchor) return null;
        const curve =
          fixed.end === 'from' ? cableCurve(anchor, loose.value) : cableCurve(loose.value, anchor);
        const kind = signalAt(bench, fixed);
        const { x, y } = editor.view.toScreen(loose.value);
        return (
          <g class="ink-loose">
            <path class={`ink-cable ink-${kind}`} d={curvePath(curve.map(editor.view.toScreen))} />
            <circle class={`ink-${kind}-port`} cx={x} cy={y} r={6} />
          </g>
        );
      },
      exit() {
        bench.looseCable.value = undefined;
      },
    };
  },
};
