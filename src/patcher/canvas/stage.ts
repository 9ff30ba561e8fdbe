import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import { type Box, boxAround, containsBox, inflate, overlaps } from '../../../graph/svg/geometry.ts';
import type { Camera } from '../../editor/index.ts';
import type { Workbench } from '../workbench.ts';
import type { CableView, NodeView } from './scene.ts';

/** With more nodes than this in view, none can be read, and each is drawn as a box. */
const MOST_FACES = 300;
/** Up to this many nodes are drawn afresh at each step of the camera, as that is quick enough. */
const FEW_NODES = 40;
const SETTLE_MS = 120;

export interface Cast {
  readonly nodes: readonly NodeView[];
  readonly cables: readonly CableView[];
}

export interface Stage {
  /** The camera that the drawing was made for. */
  readonly camera: ReadonlySignal<Camera>;
  /** What was in view then. */
  readonly visible: ReadonlySignal<Box>;
  /** The nodes and cables that are drawn in full. It is undefined while the patch is drawn as boxes. */
  readonly cast: ReadonlySignal<Cast | undefined>;
  /** Keeps `element`, whose sheets each hold one group, in line with the real camera. Returns a function that stops. */
  follow(element: HTMLElement): () => void;
}

const withMargin = (box: Box): Box => inflate(box, Math.max(box.width, box.height) / 5);

const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/**
 * Decides what is drawn, and when. While the camera moves, the finished drawing is slid and scaled by the
 * compositor, which costs the same for any size of patch. It is drawn again once the camera rests.
 */
export function createStage({ editor, scene }: Workbench): Stage {
  const camera = signal(editor.view.camera.peek());
  const visible = signal(editor.view.visible.peek());
  const settledRevision = signal(0);

  let last: Cast | undefined;
  const cast = computed(() => {
    let [nodes, cables] = [[...scene.nodes.value.values()], [...scene.cables.value.values()]];
    if (nodes.length > MOST_FACES) {
      settledRevision.value;
      const area = withMargin(visible.value);
      nodes = nodes.filter(({ placed }) => overlaps(area, placed.peek().box));
      if (nodes.length > MOST_FACES) return undefined;
      cables = cables.filter(({ curve }) => overlaps(area, boxAround(curve.peek() ?? []) ?? area));
    }
    if (!last || !sameItems(nodes, last.nodes) || !sameItems(cables, last.cables)) last = { nodes, cables };
    return last;
  });

  const settle = (): void =>
    batch(() => {
      camera.value = editor.view.camera.peek();
      visible.value = editor.view.visible.peek();
      settledRevision.value = editor.revision.peek();
    });

  function follow(element: HTMLElement): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let drawn = scene.nodes.peek();
    const stopSettling = effect(() => {
      const [inView, nodes] = [editor.view.visible.value, scene.nodes.value];
      editor.revision.value;
      clearTimeout(timer);
      untracked(() => {
        const isNew = nodes !== drawn || visible.value.width === 0;
        const ranOut = (): boolean =>
          nodes.size > MOST_FACES &&
          cast.value !== undefined &&
          !containsBox(withMargin(visible.value), inView);
        drawn = nodes;
        if (isNew || nodes.size <= FEW_NODES || ranOut()) settle();
        else timer = setTimeout(settle, SETTLE_MS);
      });
    });
    const stopSliding = effect(() => {
      const [from, to] = [camera.value, editor.view.camera.value];
      const [x, y] = [(from.x - to.x) * to.zoom, (from.y - to.y) * to.zoom];
      element.style.transform = `translate(${x}px, ${y}px) scale(${to.zoom / from.zoom})`;
    });
    const stopDrawing = camera.subscribe(({ x, y, zoom }) => {
      for (const sheet of element.children) {
        sheet.firstElementChild?.setAttribute('transform', `scale(${zoom}) translate(${-x} ${-y})`);
      }
    });
    return () => {
      clearTimeout(timer);
      stopSettling();
      stopSliding();
      stopDrawing();
    };
  }

  return { camera, visible, cast, follow };
}
