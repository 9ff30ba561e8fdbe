import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { boxAround, containsPoint, cornersOf, inflate, type Point } from '../../../graph/svg/geometry.ts';
import { transformPoint } from '../../../graph/svg/matrix.ts';
import { formatPoints, isGroup } from '../../../graph/svg/shapes/shape-box.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { localBox } from '../artwork/geometry.ts';
import type { Editor } from '../editor.ts';
import { pointOn, SCALE_HANDLES } from '../modes/scale.ts';
import { selectedArtwork } from '../selection.ts';
import { anchorsOf, scaleBoxOf, soleSelected } from './handles.ts';
import { screenBox } from './screen-box.ts';

interface Props {
  readonly editor: Editor;
}

/** The scale box stands off from the shape, to leave the shape's own anchors free. */
const SCALE_BOX_GAP = 14;
/** Anchors that are closer or more than this would leave nothing to grasp. They come back on zooming in. */
const MIN_ANCHOR_SPREAD = 24;
const MAX_ANCHORS_IN_VIEW = 500;
const QUIET_MODES = ['none', 'pan', 'move', 'move-anchor', 'scale'];

/** Works `measure` out again after an edit, but not when only the camera moves. */
function useMeasured<Value>(editor: Editor, measure: () => Value): Value {
  return useComputed(() => {
    editor.revision.value;
    return measure();
  }).value;
}

function outlineOf(editor: Editor, element: SvgElement): Point[] {
  const isAsDrawn = !isGroup(element) && !editor.shapeOf(element)?.bounds;
  const box = isAsDrawn ? localBox(editor, element) : editor.boundsOf(element);
  const corners = box ? cornersOf(box) : [];
  const matrix = isAsDrawn && editor.matrixOf(element);
  return matrix ? corners.map((corner) => transformPoint(matrix, corner)) : corners;
}

function Outlines({ editor }: Props): JSX.Element | null {
  const artwork = useComputed(() => selectedArtwork(editor));
  const outlines = useMeasured(editor, () => {
    const isMarkedByHandles =
      QUIET_MODES.includes(editor.mode.value) && soleSelected(editor) && scaleBoxOf(editor);
    return isMarkedByHandles ? [] : artwork.value.map((element) => outlineOf(editor, element));
  });
  const drawn = outlines.filter((corners) => corners.length > 0);
  if (drawn.length === 0) return null;
  return (
    <path
      class="ink-outline"
      d={drawn.map((corners) => `M${formatPoints(corners.map(editor.view.toScreen))}Z`).join('')}
    />
  );
}

function ScaleBox({ editor }: Props): JSX.Element | null {
  const bounds = useMeasured(editor, () => scaleBoxOf(editor));
  if (!bounds) return null;
  const box = inflate(screenBox(editor.view, bounds), SCALE_BOX_GAP);
  return (
    <>
      <rect class="ink-scale-box" {...box} />
      {SCALE_HANDLES.map((side, index) => {
        const { x, y } = pointOn(box, side);
        return (
          <g key={side.name} transform={`translate(${x} ${y})`}>
            <rect class="ink-scale-handle" x={-3.5} y={-3.5} width={7} height={7} rx={1.5} />
            <circle class="ink-grip" r={7} data-ink-handle={`scale ${index}`} style={{ cursor: side.cursor }}>
              <title>{`Scale ${side.name}`}</title>
            </circle>
          </g>
        );
      })}
    </>
  );
}

function Anchors({ editor }: Props): JSX.Element | null {
  const anchors = useMeasured(editor, () => {
    const element = soleSelected(editor);
    const all = anchorsOf(editor);
    if (!element || all.length === 0) return [];
    const matrix = editor.matrixOf(element);
    return all.map(({ label, point, stem }, index) => ({
      label,
      index,
      point: transformPoint(matrix, point),
      stem: stem && transformPoint(matrix, stem),
    }));
  });
  const inView = anchors.filter(({ point }) => containsPoint(editor.view.visible.value, point));
  const spread = boxAround(anchors.map(({ point }) => point));
  const isCramped =
    anchors.length > 1 &&
    spread &&
    Math.max(spread.width, spread.height) * editor.view.camera.value.zoom < MIN_ANCHOR_SPREAD;
  if (isCramped || inView.length === 0 || inView.length > MAX_ANCHORS_IN_VIEW) return null;
  const { toScreen } = editor.view;
  const stems = anchors.map(({ point, stem }) =>
    stem ? `M${formatPoints([stem, point].map(toScreen))}` : '',
  );
  return (
    <>
      <path class="ink-stem" d={stems.join('')} />
      {inView.map(({ label, index, point, stem }) => (
        <g key={index} transform={`translate(${formatPoints([toScreen(point)])})`}>
          <circle class={stem ? 'ink-anchor ink-control-point' : 'ink-anchor'} r={stem ? 3.5 : 4.5} />
          <circle class="ink-grip" r={7} data-ink-handle={`anchor ${index}`}>
            <title>{label}</title>
          </circle>
        </g>
      ))}
    </>
  );
}

const GestureOverlay = ({ editor }: Props): JSX.Element => <>{editor.gesture.value?.overlay?.()}</>;

export function Overlay({ editor }: Props): JSX.Element {
  const showsHandles = useComputed(() => QUIET_MODES.includes(editor.mode.value)).value;
  return (
    <svg class="ink-layer ink-overlay" role="presentation">
      <Outlines editor={editor} />
      {showsHandles && <ScaleBox editor={editor} />}
      {showsHandles && <Anchors editor={editor} />}
      <GestureOverlay editor={editor} />
    </svg>
  );
}
