import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { changesArtwork, namedShapes } from '../../../graph/artwork/named-shapes.ts';
import { linkedElements, panelShapes } from '../../../graph/artwork/panel.ts';
import {
  type Box,
  boxAround,
  centerOf,
  cornersOf,
  inflate,
  type Point,
} from '../../../graph/svg/geometry.ts';
import { formatPoints } from '../../../graph/svg/shapes/shape-box.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Poser } from '../../perform/posing/poser.ts';
import type { Workbench } from '../workbench.ts';

/** A larger selection is about something else than what is linked to what. */
const MOST_SELECTED = 8;
const MARGIN = 7;

/** Stands the canvas's controls where their values put them, and lets its followers follow. Returns a function that stops. */
function poseArtwork({ editor, patch, sound }: Workbench): () => void {
  let poser: Poser | undefined;
  let isStopped = false;
  const take = (): void => {
    const linked = isStopped || editor.scope.peek() ? [] : linkedElements(editor.document.root);
    if (poser) poser.take(linked, (element) => editor.surface.peek()?.domOf(element));
    else if (linked.length > 0) editor.attempt(load);
  };
  const load = async (): Promise<void> => {
    const { Poser } = await import('../../perform/posing/poser.ts');
    poser ??= new Poser(patch);
    poser.follow(sound.engine.peek());
    take();
  };
  const stops = [
    editor.document.subscribe((diff) => (changesArtwork(diff) ? take() : poser?.update())),
    patch.subscribe(({ rewired }) => rewired && take()),
    sound.engine.subscribe((engine) => poser?.follow(engine)),
    // The canvas draws its artwork afresh when one of these changes.
    ...[editor.scope, editor.settings].map((signal) => signal.subscribe(() => queueMicrotask(take))),
  ];
  return () => {
    isStopped = true;
    for (const stop of stops) stop();
    poser?.dispose();
  };
}

/** Each shape with each node that plays it, or that it sets or follows. */
function links({ patch }: Workbench): [shape: SvgElement | undefined, node: SvgElement | undefined][] {
  const played = [...patch.nodes.values()].flatMap((node) =>
    namedShapes(node).map((id) => [patch.document.byId(id), node.element]),
  );
  const linked = panelShapes(patch).flatMap(({ element, controls, followers, face }) =>
    [...controls, ...followers, { node: face ?? '' }].map(({ node }) => [element, patch.node(node)?.element]),
  );
  return [...played, ...linked] as ReturnType<typeof links>;
}

const nearestIn = (box: Box, { x, y }: Point): Point => ({
  x: clamp(x, box.x, box.x + box.width),
  y: clamp(y, box.y, box.y + box.height),
});

/** Marks the shapes of a selected node, and the nodes of a selected shape. */
export function ArtworkLayer({ bench }: { bench: Workbench }): JSX.Element | null {
  const { editor, scene } = bench;
  const surface = editor.surface.value;
  // The canvas's own copy of the artwork must hear of an edit first, so this waits until that is there.
  useEffect(() => surface && poseArtwork(bench), [bench, surface]);

  const pairs = useComputed(() => {
    const selection = editor.selection.value;
    if (selection.size === 0 || selection.size > MOST_SELECTED || editor.scope.value) return [];
    const views = scene.nodes.value;
    editor.mode.value;
    return links(bench).flatMap(([shape, node]) => {
      if (!shape || !node || !views.has(node) || selection.has(shape) === selection.has(node)) return [];
      return [selection.has(shape) ? [shape, node] : [node, shape]];
    });
  }).value;
  if (pairs.length === 0) return null;

  editor.revision.value;
  const onScreen = (element: SvgElement): Box | undefined => {
    const box = editor.boundsOf(element);
    const shown = box && boxAround(cornersOf(box).map(editor.view.toScreen));
    return shown && inflate(shown, MARGIN);
  };
  return (
    <svg class="ink-partners" aria-hidden="true">
      {pairs.map((pair, index) => {
        const [selected, partner] = pair.map(onScreen);
        if (!selected || !partner) return null;
        const end = nearestIn(partner, centerOf(selected));
        return (
          <path
            key={index}
            d={`M${formatPoints(cornersOf(partner))}ZM${formatPoints([nearestIn(selected, end), end])}`}
          />
        );
      })}
    </svg>
  );
}
