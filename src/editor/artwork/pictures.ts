import { type Point, round } from '../../../graph/svg/geometry.ts';
import { lookupNamespace, XLINK_NAMESPACE } from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';
import { insertNew, placed } from '../modes/add.ts';

function readDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

async function decode(file: File): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    return image;
  } catch {
    throw new Error(`${file.name} is not a picture that this browser can show.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Embeds a picture with its middle at `point`, at its own size or else at one that fits the view. */
export async function addPicture(editor: Editor, file: File, point: Point): Promise<void> {
  const { naturalWidth, naturalHeight } = await decode(file);
  const store = editor.extensions.find((extension) => extension.storePicture)?.storePicture;
  const href = await (store ? store(file, editor) : readDataUrl(file));
  const room = editor.view.visible.value;
  const shrink = Math.min(1, (0.6 * room.width) / naturalWidth, (0.6 * room.height) / naturalHeight) || 1;
  const [width, height] = [round(naturalWidth * shrink), round(naturalHeight * shrink)];
  const corner = placed(editor, { x: point.x - width / 2, y: point.y - height / 2 });
  // Inkscape 1.2 and other SVG 1.1 readers know no plain `href`.
  const declared = lookupNamespace(editor.container(), 'xlink') === XLINK_NAMESPACE;
  const link = { 'xmlns:xlink': declared ? undefined : XLINK_NAMESPACE, 'xlink:href': href };
  editor.select([insertNew(editor, 'image', { ...corner, width, height, ...link })]);
}
