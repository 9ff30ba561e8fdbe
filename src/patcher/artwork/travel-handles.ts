import {
  type DrawnControl,
  formatTravel,
  isButton,
  type Pose,
  readPanelShape,
} from '../../../graph/artwork/panel.ts';
import { pivotOf } from '../../../graph/artwork/pose.ts';
import { ownBox } from '../../../graph/artwork/shape-path.ts';
import { distance, minus, ORIGIN, type Point, plus, round } from '../../../graph/svg/geometry.ts';
import {
  degrees,
  invert,
  multiply,
  parseTransform,
  rotation,
  transformBox,
  transformPoint,
} from '../../../graph/svg/matrix.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Anchor } from '../../editor/index.ts';
import type { Workbench } from '../workbench.ts';

/** A dial's handles stand this many radii from its pivot, clear of its scale box. */
const DIAL_REACH = 2.8;
const END_NAMES = ['Start of travel', 'End of travel'];

/** Handles on a selected control, for the two ends of its travel. A dial has one for its pivot too. */
export function travelHandles({ editor, patch }: Workbench, element: SvgElement): Anchor[] {
  const { controls, faults } = readPanelShape(patch, element);
  const own = controls.length > 0 && faults.length === 0 && ownBox(patch.document, element);
  if (!own || !element.parent) return [];
  const drawn = parseTransform(element.attributes.transform);
  const box = transformBox(drawn, own);
  const pivot = pivotOf(patch.document, element);
  // Travel is in the parent's coordinates. Anchors are in the shape's own, as it stands in its present pose.
  const toOwn = multiply(invert(editor.matrixOf(element)), editor.matrixOf(element.parent));

  const handle = (label: string, at: Point, valuesAt: (point: Point) => Record<string, string>): Anchor => ({
    label,
    point: transformPoint(toOwn, at),
    stem: transformPoint(toOwn, pivot),
    moveTo: (point, transaction) => transaction.set(element, valuesAt(transformPoint(invert(toOwn), point))),
  });

  const endHandle = (control: DrawnControl, end: 0 | 1): Anchor => {
    const { motion, travel } = control;
    const pose = travel[end];
    const reach = { x: 0, y: (-DIAL_REACH * Math.max(box.width, box.height)) / 2 };
    const offset = motion === 'turn' ? transformPoint(rotation(pose.angle), reach) : pose;
    return handle(END_NAMES[end] ?? '', plus(pivot, offset), (point) => {
      const { x, y } = minus(point, pivot);
      const angle = degrees(Math.atan2(x, -y));
      const moved: Pose =
        motion === 'turn'
          ? { ...ORIGIN, angle: Math.round(angle + 360 * Math.round((pose.angle - angle) / 360)) }
          : { x: motion === 'y' ? 0 : x, y: motion === 'x' ? 0 : y, angle: 0 };
      const changed = {
        motion,
        travel: end === 0 ? ([moved, travel[1]] as const) : ([travel[0], moved] as const),
      };
      return { 'data-travel': formatTravel(controls.map((other) => (other === control ? changed : other))) };
    });
  };

  const pivotHandle = handle('Pivot', pivot, (point) => {
    const { x, y } = minus(transformPoint(invert(drawn), point), own);
    return { 'data-pivot': `${round(x / own.width || 0)} ${round(y / own.height || 0)}` };
  });
  // A handle in the middle of a shape would take the drag that is meant to move it.
  const hasPivot = controls.some(({ motion }) => motion === 'turn') && 'data-pivot' in element.attributes;
  const ends = controls.flatMap((control) => {
    if (!isButton(control.motion)) return [endHandle(control, 0), endHandle(control, 1)];
    return distance(...control.travel) > 0 ? [endHandle(control, 1)] : [];
  });
  return hasPivot ? [...ends, pivotHandle] : ends;
}
