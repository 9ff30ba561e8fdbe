import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Workbench } from '../workbench.ts';
import { AmountTag, Cable } from './cable-view.tsx';
import { Cover } from './cover.tsx';
import { LiveScreens } from './live-screens.tsx';
import { LiveViews } from './live-views.tsx';
import { NodeFace } from './node-view.tsx';
import { drawOverview } from './overview.ts';
import { createStage } from './stage.ts';

const EVERYWHERE = { x: -1e6, y: -1e6, width: 2e6, height: 2e6 };

/** The nodes and cables. What changes on each frame has a sheet of its own, so the rest is not repainted. */
export function PatchLayer({ bench }: { bench: Workbench }): JSX.Element {
  const stage = useMemo(() => createStage(bench), [bench]);
  const root = useRef<HTMLDivElement>(null);
  const still = useRef<SVGGElement>(null);
  const moving = useRef<SVGGElement>(null);
  const cast = bench.editor.surface.value ? stage.cast.value : { nodes: [], cables: [] };
  const crowded = !cast;
  const engine = bench.sound.engine.value;

  // The focused node or cable may be about to be removed, and the keyboard focus would be lost with it.
  const hadFocus = root.current?.matches(':focus-within');
  useLayoutEffect(() => {
    if (hadFocus && !root.current?.matches(':focus-within')) bench.editor.surface.peek()?.focus();
  });
  useLayoutEffect(() => (root.current ? stage.follow(root.current) : undefined), [stage]);
  useLayoutEffect(() => {
    return crowded && still.current && moving.current
      ? drawOverview(bench.scene, still.current, moving.current)
      : undefined;
  }, [bench, crowded]);

  return (
    <div class="ink-stage" ref={root}>
      <svg role="none">
        <g>
          <Cover {...EVERYWHERE} />
          <g class="ink-far" ref={still} />
          <g class="ink-cast">
            {cast?.nodes.map((view) => (
              <NodeFace key={view.key} bench={bench} view={view} />
            ))}
          </g>
        </g>
      </svg>
      <svg class="ink-cables" role="none">
        <g>
          <Cover {...EVERYWHERE} />
          {cast?.cables.map((view) => (
            <Cable key={view.key} bench={bench} view={view} />
          ))}
        </g>
      </svg>
      <svg class="ink-live" aria-hidden="true">
        <g>
          {crowded && <Cover {...EVERYWHERE} />}
          <g class="ink-far" ref={moving} />
          {engine && <LiveScreens bench={bench} engine={engine} stage={stage} />}
          {cast && <LiveViews bench={bench} stage={stage} nodes={cast.nodes} />}
          <AmountTag bench={bench} />
        </g>
      </svg>
    </div>
  );
}
