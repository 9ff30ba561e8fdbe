import { computed, signal } from '@preact/signals';
import { centerOf, ORIGIN, type Point } from '../../../graph/svg/geometry.ts';
import type { Camera, Size, View } from '../editor.ts';

const MIN_ZOOM = 0.02;
const MAX_ZOOM = 64;
const FIT_MARGIN = 48;

export function createView(): View {
  const camera = signal<Camera>({ x: 0, y: 0, zoom: 1 });
  const size = signal<Size>({ width: 0, height: 0 });
  // The units of an icon or a map are far from a pixel, so the zoom limits widen to suit what was last
  // fitted.
  let fitted = 1;

  const middle = (): Point => centerOf({ ...ORIGIN, ...size.value });
  const toDocument = (screen: Point): Point => {
    const { x, y, zoom } = camera.value;
    return { x: x + screen.x / zoom, y: y + screen.y / zoom };
  };
  const pin = (point: Point, screen: Point, zoom: number): void => {
    camera.value = { x: point.x - screen.x / zoom, y: point.y - screen.y / zoom, zoom };
  };

  return {
    camera,
    size,
    visible: computed(() => {
      const { x, y, zoom } = camera.value;
      return { x, y, width: size.value.width / zoom, height: size.value.height / zoom };
    }),
    toDocument,
    toScreen(point) {
      const { x, y, zoom } = camera.value;
      return { x: (point.x - x) * zoom, y: (point.y - y) * zoom };
    },
    panBy: (offset) => pin(camera.value, offset, camera.value.zoom),
    zoomBy(factor, about = middle()) {
      const [least, most] = [Math.min(MIN_ZOOM, fitted / 4), Math.max(MAX_ZOOM, fitted * 16)];
      pin(toDocument(about), about, Math.min(Math.max(camera.value.zoom * factor, least), most));
    },
    show(box, maxZoom = Infinity) {
      const room = (side: number): number => Math.max(side - 2 * FIT_MARGIN, side * 0.8);
      const zoom = Math.min(
        room(size.value.width) / box.width,
        room(size.value.height) / box.height,
        maxZoom,
      );
      fitted = zoom > 0 && Number.isFinite(zoom) ? zoom : 1;
      pin(centerOf(box), middle(), fitted);
    },
  };
}
