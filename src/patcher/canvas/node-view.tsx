import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Status } from '../../../audio/node-type.ts';
import { wrapText } from '../../../drawing/text-width.ts';
import { partnersOf } from '../../../graph/implicit/buses.ts';
import { contentsOf } from '../../../graph/patch.ts';
import { formatTransform } from '../../../graph/svg/matrix.ts';
import { CORNER, drawFace } from '../../face/draw-face.ts';
import { fileOf } from '../../face/files.ts';
import { type Face, faceOf, type Node } from '../../face/measure.ts';
import { drawMiniature } from '../../face/miniature.ts';
import { subpatchPanel } from '../../face/subpatch-panel.ts';
import { TEXT_SIZE } from '../../face/theme.ts';
import { selectedNodes } from '../actions/subpatches.ts';
import { SubpatchPanel } from '../artwork/subpatch-panel.tsx';
import type { Workbench } from '../workbench.ts';
import { Cover } from './cover.tsx';
import { FaceControls, PORT_RADIUS } from './face-controls.tsx';
import { selectOnFocus } from './focus.ts';
import type { NodeView } from './scene.ts';
import { toVNode } from './to-vnode.ts';

interface Props {
  readonly bench: Workbench;
  readonly view: NodeView;
}

/** Moving a node changes one attribute here, and draws nothing inside it again. */
export function NodeFace({ bench, view }: Props): JSX.Element {
  const group = useRef<SVGGElement>(null);
  const { node, matrix } = view.placed.value;
  const wantsFocus = useComputed(() => bench.focus.value === view.element).value;
  useLayoutEffect(() => {
    if (!wantsFocus) return;
    bench.focus.value = undefined;
    group.current?.focus({ preventScroll: true });
  }, [bench, wantsFocus]);

  return (
    <g
      ref={group}
      class="ink-node"
      data-node-id={node.id}
      transform={formatTransform(matrix)}
      role="group"
      aria-roledescription="node"
      aria-label={node.label === node.spec.title ? node.label : `${node.label}, ${node.spec.title}`}
      tabindex={0}
      onFocusIn={() => selectOnFocus(bench, view.element)}
    >
      <FaceContents bench={bench} view={view} />
    </g>
  );
}

function FaceContents({ bench, view }: Props): JSX.Element {
  const node = view.settings.value;
  const face = faceOf(node);
  const contents = node.type?.role === 'subpatch' && contentsOf(node.element);
  const drawn = subpatchPanel(node);
  return (
    <>
      <Cover x={-PORT_RADIUS} y={-3} width={face.width + 2 * PORT_RADIUS} height={face.height + 6} />
      <Highlight view={view} face={face} />
      {node.spec.bus && <PartnerRing bench={bench} node={node} face={face} />}
      <g aria-hidden="true">
        {toVNode(drawFace(node, bench.files))}
        {contents && face.panel && !drawn && toVNode(drawMiniature(bench.patch, contents, face.panel))}
      </g>
      {contents && face.panel && drawn && (
        <SubpatchPanel bench={bench} contents={contents} viewBox={drawn} box={face.panel} />
      )}
      <FaceControls bench={bench} view={view} node={node} face={face} />
      <Remark bench={bench} node={node} face={face} />
    </>
  );
}

function Highlight({ view, face }: { view: NodeView; face: Face }): JSX.Element | null {
  if (!view.selected.value) return null;
  return (
    <rect class="ink-ring" x={-3} y={-3} width={face.width + 6} height={face.height + 6} rx={CORNER + 3} />
  );
}

/** Marks a send or a receive while another of its bus is selected. */
function PartnerRing({
  bench,
  node,
  face,
}: {
  bench: Workbench;
  node: Node;
  face: Face;
}): JSX.Element | null {
  const isMarked = selectedNodes(bench).some((other) =>
    partnersOf(bench.patch, other).some(({ id }) => id === node.id),
  );
  if (!isMarked) return null;
  return (
    <rect
      class="ink-ring"
      stroke-dasharray="7 5"
      x={-5}
      y={-5}
      width={face.width + 10}
      height={face.height + 10}
      rx={CORNER + 5}
    />
  );
}

const LINE = 15;

/** A fault or a status, under the node that it is about. */
function Remark({ bench, node, face }: { bench: Workbench; node: Node; face: Face }): JSX.Element | null {
  const { id, faults } = node;
  const live = useMemo(() => bench.sound.statusOf(id), [bench, id]).value;
  const fault = faults[0]?.message.replace(/^[^:]*: /, '') ?? fileOf(node, bench.files)?.problem;
  const status: Status | undefined = fault ? { kind: 'error', text: fault } : live;
  if (!status) return null;
  const width = Math.max(face.width, 200);
  const lines = wrapText(status.text, TEXT_SIZE, width - 16).slice(0, 4);
  return (
    <g class={`ink-remark ink-${status.kind}`} role="status" transform={`translate(0 ${face.height + 8})`}>
      <rect width={width} height={lines.length * LINE + 10} rx={6} />
      {lines.map((line, index) => (
        <text key={index} class="ink-text" x={8} y={(index + 1) * LINE + 1}>
          {`${line} `}
        </text>
      ))}
    </g>
  );
}
