// The lane under the piano roll: the notes' velocities, or one of the clip's controllers.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { FIRST_VALUES } from '../../../graph/song/note-words.ts';
import type { Point } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { followDrag } from '../drag.ts';
import { withStroke } from '../edits/controls.ts';
import { writeStrips } from '../edits/items.ts';
import { FINEST, type Grid } from '../grid.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { Chooser } from './controls.tsx';

const HEIGHT = 44;
/** Between the top of the lane and the highest value. */
const INSET = 4;
/** The least width of a step in a drawn curve, and how near the middle a bend or a pan snaps to it. */
const [STEP_PIXELS, SNAP_PIXELS] = [3, 2];

const CONTROLS = {
  Pedal: 'pedal',
  Bend: 'bend',
  Modulation: 'modulation',
  Pressure: 'pressure',
  Volume: 'volume',
  Expression: 'expression',
  Pan: 'pan',
} as const;
type Shown = 'Velocity' | keyof typeof CONTROLS;
type DrawnControl = (typeof CONTROLS)[keyof typeof CONTROLS];

const yOf = (share: number): number => Math.round(HEIGHT - share * (HEIGHT - INSET));
const shareAt = (y: number): number => clamp((HEIGHT - y) / (HEIGHT - INSET), 0, 1);

interface Props {
  readonly timeline: Timeline;
  readonly open: OpenClip;
  readonly grid: Grid;
}

export function ControlLane(props: Props): JSX.Element {
  const shown = useSignal<Shown>('Velocity');
  return (
    <>
      <span class="ink-control-head">
        <Chooser
          label="Under the notes"
          caption=""
          options={['Velocity', ...Object.keys(CONTROLS)] as Shown[]}
          value={shown.value}
          choose={(name) => {
            shown.value = name;
          }}
        />
      </span>
      {shown.value === 'Velocity' ? (
        <Velocities {...props} />
      ) : (
        <Controller {...props} control={CONTROLS[shown.value]} />
      )}
    </>
  );
}

/** A stem for each note. Dragging across them sets them: only the selected ones, if the drag starts on one of those. */
function Velocities({ timeline, open: { notes: strip } }: Props): JSX.Element {
  const view = timeline.rollView;
  const [[from, to], selected] = [view.range, timeline.selection.value.get(strip.id)];
  const stems = { plain: new Set<string>(), selected: new Set<string>() };
  for (const [index, { at, velocity }] of strip.items.entries()) {
    if (at > to) break;
    const top = yOf(velocity / 127);
    if (at >= from)
      stems[selected?.has(index) ? 'selected' : 'plain'].add(
        `M${Math.round(view.xOf(at)) + 1} ${HEIGHT}V${top}h5`,
      );
  }

  const press = (event: PointerEvent): void =>
    followDrag(timeline, event, (start) => {
      let [notes, lastX] = [strip.items, start.x];
      const isCrossed = (at: number, x: number): boolean =>
        view.xOf(at) >= Math.min(lastX, x) - 8 && view.xOf(at) <= Math.max(lastX, x) + 3;
      const keepsToSelected = notes.some(({ at }, index) => selected?.has(index) && isCrossed(at, start.x));
      const paint = ({ x, y }: Point): void => {
        const velocity = Math.max(1, Math.round(shareAt(y) * 127));
        notes = notes.map((note, index) =>
          isCrossed(note.at, x) && (!keepsToSelected || selected?.has(index)) ? { ...note, velocity } : note,
        );
        lastX = x;
        writeStrips(timeline, [[strip, notes]]);
      };
      paint(start);
      return { move: ({ point }) => paint(point) };
    });

  return (
    <svg class="ink-control-lane" height={HEIGHT} aria-hidden="true" onPointerDown={press}>
      <path d={[...stems.plain].join('')} />
      <path class="ink-chosen" d={[...stems.selected].join('')} />
    </svg>
  );
}

/** Dragging draws it, and with Shift rubs its changes out. The pedal is up or down, and keeps to the grid. */
function Controller({
  timeline,
  open: { clip, lane },
  grid,
  control,
}: Props & { control: DrawnControl }): JSX.Element {
  const view = timeline.rollView;
  const [min, max] = control === 'bend' ? [-8192, 8191] : [0, 127];
  const first = control === 'pedal' ? 0 : FIRST_VALUES[control];
  const yOfValue = (value: number): number => Math.min(HEIGHT - 1, yOf((value - min) / (max - min)));
  const [from, to] = view.range;
  const own = clip.controls.filter((change) => change.control === control);
  const steps = own
    .filter(({ at }) => at > from && at <= to)
    .map(({ at, value }) => `H${Math.round(view.xOf(at))}V${yOfValue(value)}`);
  const line = `M0 ${yOfValue(own.findLast(({ at }) => at <= from)?.value ?? first)}${steps.join('')}H${view.width.value}`;
  const floor = yOfValue(control === 'bend' || control === 'pan' ? first : min);

  function valueAt(y: number): number {
    if (control === 'pedal') return y < HEIGHT / 2 ? max : min;
    return Math.abs(y - yOfValue(first)) <= SNAP_PIXELS ? first : Math.round(min + shareAt(y) * (max - min));
  }

  function cellAt(x: number): { from: number; to: number } {
    const beat = Math.max(0, view.beatAt(x));
    if (control === 'pedal') return { from: grid.floor(beat), to: grid.next(beat) };
    const step = 2 ** Math.ceil(Math.log2(Math.max(FINEST, STEP_PIXELS / view.zoom.peek())));
    return { from: Math.floor(beat / step) * step, to: (Math.floor(beat / step) + 1) * step };
  }

  const press = (event: PointerEvent): void =>
    followDrag(timeline, event, (start) => {
      let [controls, last] = [clip.controls, start];
      function draw(point: Point, erases: boolean): void {
        // A quick hand skips pixels, so the line from the last point is followed.
        const count = Math.max(1, Math.ceil(Math.abs(point.x - last.x) / STEP_PIXELS));
        for (let step = 1; step <= count; step++) {
          const along = (axis: 'x' | 'y'): number => last[axis] + ((point[axis] - last[axis]) * step) / count;
          const stroke = { ...cellAt(along('x')), value: erases ? undefined : valueAt(along('y')) };
          controls = withStroke(controls, control, first, stroke);
        }
        last = point;
        writeStrips(timeline, [[lane, lane.items.with(lane.items.indexOf(clip), { ...clip, controls })]]);
      }
      draw(start, event.shiftKey);
      return { move: ({ point, shift }) => draw(point, shift) };
    });

  return (
    <svg class="ink-control-lane ink-controller" height={HEIGHT} aria-hidden="true" onPointerDown={press}>
      <title>Drag to draw. Hold Shift to rub out.</title>
      <path class="ink-control-area" d={`${line}V${floor}H0z`} />
      <path d={line} />
    </svg>
  );
}
