// Drawing a controller, such as the pedal or the bend, into a clip.
import { byTime } from '../../../graph/song/notation.ts';
import type { Control, ControlChange } from '../../../graph/song/note-words.ts';

/** A stretch of beats with the value that is drawn there, or with none where changes are rubbed out. */
export interface ControlStroke {
  readonly from: number;
  readonly to: number;
  readonly value: number | undefined;
}

/** After the stroke, the controller goes on as it did. `first` is its value before any change. */
export function withStroke(
  changes: readonly ControlChange[],
  control: Control,
  first: number,
  { from, to, value }: ControlStroke,
): ControlChange[] {
  const own = changes.filter((change) => change.control === control);
  const others = changes.filter((change) => change.control !== control);
  if (value === undefined) return [...others, ...own.filter(({ at }) => at < from || at >= to)].sort(byTime);

  const [earlier, later] = [own.filter(({ at }) => at < from), own.filter(({ at }) => at > to)];
  const resumed = own.findLast(({ at }) => at <= to)?.value ?? first;
  // With no change before it in this clip, an earlier clip may have left any value.
  const opening = earlier.at(-1)?.value === value ? [] : [{ at: from, control, value }];
  const closing = resumed === value ? [] : [{ at: to, control, value: resumed }];
  return [...others, ...earlier, ...opening, ...closing, ...later].sort(byTime);
}
