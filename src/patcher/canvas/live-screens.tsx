import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Engine } from '../../../audio/engine.ts';
import { linkedElements } from '../../../graph/artwork/panel.ts';
import { ownBox } from '../../../graph/artwork/shape-path.ts';
import { type Box, overlaps } from '../../../graph/svg/geometry.ts';
import { formatTransform, type Matrix, transformBox, transformWithin } from '../../../graph/svg/matrix.ts';
import { panelView, tintOf } from '../../face/draw-face.ts';
import type { Node } from '../../face/measure.ts';
import { fitPanel } from '../../face/placement.ts';
import type { Workbench } from '../workbench.ts';
import type { Stage } from './stage.ts';
import { toVNode } from './to-vnode.ts';
import { useFrames, useReadings } from './use-reader.ts';

interface Props {
  readonly bench: Workbench;
  readonly engine: Engine;
}

/** Traces each display in the drawn screens that ask for it, so that an edit is seen there as it is heard. */
export function LiveScreens({ bench, engine, stage }: Props & { stage: Stage }): JSX.Element {
  const { editor, patch } = bench;
  const { document } = editor;
  const screens = useMemo(
    () =>
      editor.scope.value ? [] : linkedElements(document.root).filter((it) => 'data-face' in it.attributes),
    // A drag adds no shape, so the file is searched between gestures alone.
    [editor.scope.value, editor.gesture.value ?? editor.revision.value],
  );
  if (screens.length > 0) editor.revision.value;
  return (
    <>
      {screens.map((element, index) => {
        const [node, box] = [patch.node(element.attributes['data-face'] ?? ''), ownBox(document, element)];
        const matrix = transformWithin(element, document.root);
        if (node?.spec.family !== 'display' || !box) return null;
        return (
          overlaps(stage.visible.value, transformBox(matrix, box)) && (
            <LiveScreen key={index} {...{ bench, engine, node, box, matrix }} />
          )
        );
      })}
    </>
  );
}

function LiveScreen(props: Props & { node: Node; box: Box; matrix: Matrix }): JSX.Element | null {
  const { bench, engine, node, box, matrix } = props;
  useFrames().value;
  const [display] = useReadings(() => [engine.watch(node.id)], [engine, node.id]);
  const fit = fitPanel(node, box);
  if (!display || !fit) return null;
  return (
    <g
      class="ink-screen"
      transform={`${formatTransform(matrix)} ${fit.transform}`}
      style={{ color: tintOf(node) }}
    >
      {node.type?.panel?.animate?.({ ...panelView(node, fit.room, bench.files), display }).map(toVNode)}
    </g>
  );
}
