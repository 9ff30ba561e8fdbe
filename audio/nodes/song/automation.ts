import type { NumberParam } from '../../../graph/node-spec.ts';
import {
  type CurvePoint,
  curveNotation,
  heightOf,
  isExponential,
  tensionOf,
  valueAt,
} from '../../../graph/song/curve.ts';
import { defineNode } from '../../define-node.ts';
import { filledCurve, well } from '../display/plot.ts';
import { wholePanel } from '../parts/drawing.ts';
import { strike } from '../parts/envelopes.ts';
import { type Cue, cueTable, readCues } from './cues.ts';
import { beatsBetween, SONG_PORTS, songTimeOf } from './song-time.ts';

const [FROM, CHANGE, IS_RATIO, SPEED, TENSION, COLUMNS] = [0, 1, 2, 3, 4, 5];
const EDIT_SECONDS = 0.03;
const DRAWN_POINTS = 48;

/** A cue for each segment. Its change is a difference, or on an exponential scale a number of doublings. */
function segments(points: readonly CurvePoint[], scale: string, empty: number): Cue[] {
  const level = (at: number, value: number): Cue => [at, value, 0, 0, 0, 1];
  const cues = points.map(({ at, value, bend }, index): Cue => {
    const next = points[index + 1];
    if (!next || bend === 'step' || next.at === at) return level(at, value);
    const isRatio = isExponential(scale, value, next.value);
    const change = isRatio ? Math.log2(next.value / value) : next.value - value;
    return [at, value, change, Number(isRatio), 1 / (next.at - at), tensionOf(bend)];
  });
  return [level(0, points[0]?.value ?? empty), ...cues];
}

const anyValue = (initial: number, help: string): NumberParam & { readonly fixed: true } => ({
  default: initial,
  min: -1e9,
  max: 1e9,
  fixed: true,
  tabled: true,
  hidden: true,
  help,
});

export const automation = defineNode({
  type: 'automation',
  family: 'modulation',
  help: 'Follows a curve along the song. Cable it to any parameter, or choose Automate on a knob, and draw it in the timeline.',
  keywords: ['curve', 'envelope', 'sweep', 'fade', 'timeline'],
  songRole: 'curve',
  outputs: { out: 'control' },
  params: {
    points: {
      default: '',
      hidden: true,
      multiline: true,
      check: curveNotation.check,
      help: 'A statement a point, with how it goes on to the next: `at 0: 200; at 16: 2000 curve 0.5; at 32: 500 step;`',
    },
    scale: {
      default: 'linear',
      options: ['linear', 'exponential'],
      hidden: true,
      help: 'Exponential suits frequencies and times.',
    },
    min: anyValue(0, 'The bottom of its lane.'),
    max: anyValue(1, 'The top of its lane.'),
    base: anyValue(
      0,
      "Taken off the output. A cable adds to its knob, so with the knob's value here, the curve is what the parameter gets.",
    ),
  },
  implicit: { inputs: SONG_PORTS },
  panel: {
    width: 96,
    height: 26,
    draw(view) {
      const { points: text, scale, base } = view.params;
      const points = curveNotation.itemsOf(text);
      const heights = Array.from({ length: DRAWN_POINTS + 1 }, (_, index) => {
        const value = valueAt(points, ((points.at(-1)?.at ?? 0) * index) / DRAWN_POINTS, scale) ?? base;
        return heightOf(view.params, value);
      });
      return [
        well(wholePanel(view)),
        ...filledCurve({ x: 3, y: 3, width: view.width - 6, height: view.height - 6 }, heights),
      ];
    },
  },
  channels: 1,
  modular(inputs, dsp) {
    const time = songTimeOf(inputs);
    const table = dsp.table(({ points, scale, base }) =>
      cueTable([segments(curveNotation.itemsOf(points), scale, base)]),
    );
    const segment = readCues(dsp, table, time, { columns: COLUMNS });
    const share = beatsBetween(segment.start, time).mul(segment.column(SPEED)).clamp(0, 1);
    const progress = share.div(share.add(share.oneMinus().mul(segment.column(TENSION))));
    const [from, change] = [segment.column(FROM), segment.column(CHANGE).mul(progress)];
    const isRatio = segment.column(IS_RATIO);
    const value = isRatio.select(
      dsp.rarely(isRatio, () => from.mul(change.exp2())),
      from.add(change),
    );

    // An edit may move the curve under the playhead, and the output then glides there as a knob does.
    const last = dsp.state();
    const mended = last.set(value.add(strike(dsp, segment.isEdited, EDIT_SECONDS, last.sub(value))));
    return { out: mended.sub(dsp.setting(({ base }) => base)) };
  },
});
