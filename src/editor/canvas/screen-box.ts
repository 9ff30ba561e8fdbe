import type { Box } from '../../../graph/svg/geometry.ts';
import type { View } from '../editor.ts';

export function screenBox(view: View, box: Box): Box {
  const { zoom } = view.camera.value;
  return { ...view.toScreen(box), width: box.width * zoom, height: box.height * zoom };
}
