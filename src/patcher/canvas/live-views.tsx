import type { ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Engine } from '../../../audio/engine.ts';
import type { Connector } from '../../../graph/connector.ts';
import { isNumberParam } from '../../../graph/node-spec.ts';
import { type Box, overlaps } from '../../../graph/svg/geometry.ts';
import { formatTransform, transformBox } from '../../../graph/svg/matrix.ts';
import { travelOf } from '../../../graph/values/taper.ts';
import { panelView, tintOf } from '../../face/draw-face.ts';
import { knobArc, knobCenter, knobPoint } from '../../face/knob.ts';
import type { Workbench } from '../workbench.ts';
import type { NodeView } from './scene.ts';
import type { Stage } from './stage.ts';
import { toVNode } from './to-vnode.ts';
import { useFrames, useReadings } from './use-reader.ts';

/** Below this zoom, a knob is too small for its movement to be seen. */
const SMALLEST_KNOBS = 0.5;
/** Below this, so is a whole display. */
const SMALLEST_DISPLAYS = 0.08;

interface Props {
  readonly bench: Workbench;
  readonly stage: Stage;
  readonly nodes: readonly NodeView[];
}

/** Meters, playheads and modulated knobs, for the nodes in view. The others are not even measured. */
export function LiveViews({ bench, stage, nodes }: Props): JSX.Element | null {
  const engine = bench.sound.engine.value;
  if (!engine || stage.camera.value.zoom < SMALLEST_DISPLAYS) return null;
  const showsKnobs = stage.camera.value.zoom >= SMALLEST_KNOBS;
  const visible = stage.visible.value;
  const live = nodes.flatMap((view, index) => {
    const { node, face, box } = view.placed.peek();
    const modulates = ({ to, playable }: Connector): boolean =>
      playable && to.node === node.id && face.rows.some(({ name }) => name === to.port);
    const cables = showsKnobs ? bench.patch.cablesOf(node.id).filter(modulates) : [];
    const moves = node.type?.panel?.animate !== undefined || cables.length > 0;
    return moves && overlaps(visible, box)
      ? [{ bench, engine, view, cables, above: nodes.slice(index + 1) }]
      : [];
  });
  return live.length > 0 ? <Animated live={live} /> : null;
}

/** Mounted only while something moves, as even an empty frame has its cost. */
function Animated({ live }: { live: readonly Omit<LiveProps, 'frames'>[] }): JSX.Element {
  const frames = useFrames();
  return (
    <>
      {live.map((props) => (
        <LiveNode key={props.view.key} {...props} frames={frames} />
      ))}
    </>
  );
}

interface LiveProps {
  readonly bench: Workbench;
  readonly engine: Engine;
  readonly view: NodeView;
  readonly cables: readonly Connector[];
  /** The nodes that are drawn after it. This sheet lies over them all, so what they cover is left out. */
  readonly above: readonly NodeView[];
  readonly frames: ReadonlySignal<number>;
}

function LiveNode({ bench, engine, view, cables, above, frames }: LiveProps): JSX.Element {
  frames.value;
  const { node, face, matrix } = view.placed.value;
  const panel = node.type?.panel;
  const sources = cables.map(({ from }) => bench.patch.resolve(from));
  const [display] = useReadings(
    () => (panel?.animate ? [engine.watch(node.id)] : []),
    [engine, node.id, panel],
  );
  if (display) bench.displays.set(view.element, display);
  useEffect(() => () => void bench.displays.delete(view.element), [bench, view]);
  const readings = useReadings(
    () => sources.map((from) => engine.probe(from.node, from.port)),
    [engine, JSON.stringify(sources)],
  );

  const covers = above
    .map(({ placed }) => placed.peek().box)
    .filter((box) => overlaps(box, view.placed.peek().box));
  const isClear = (part: Box): boolean => !covers.some((box) => overlaps(box, transformBox(matrix, part)));

  const offsets = new Map<string, number>();
  cables.forEach(({ element, to }, index) => {
    const arriving = (readings[index]?.value ?? 0) * (bench.patch.connectors.get(element)?.amount ?? 0);
    offsets.set(to.port, (offsets.get(to.port) ?? 0) + arriving);
  });

  return (
    <g transform={formatTransform(matrix)} style={{ color: tintOf(node) }}>
      {face.panel && display && isClear(face.panel) && (
        <g transform={`translate(${face.panel.x} ${face.panel.y})`}>
          {panel?.animate?.({ ...panelView(node, face.panel, bench.files), display }).map(toVNode)}
        </g>
      )}
      {face.rows.map(({ name, param, box }) => {
        const offset = offsets.get(name);
        if (!isNumberParam(param) || offset === undefined || !Number.isFinite(offset) || !isClear(box))
          return null;
        const value = Number(node.params[name]);
        const [center, travel] = [knobCenter(box), travelOf(param, value + offset)];
        const { x, y } = knobPoint(center, travel);
        return (
          <g key={name} class="ink-modulation">
            <path d={knobArc(center, travelOf(param, value), travel)} />
            <circle cx={x} cy={y} r={2.5} />
          </g>
        );
      })}
    </g>
  );
}
