import type { JSX } from 'preact';
import { curvePath, rangeOf, thumbnailOf } from '../../../drawing/song/lanes.ts';
import type { PatchNode } from '../../../graph/node.ts';
import { isAudible } from '../../../graph/song/arrangement.ts';
import type { AudioClip } from '../../../graph/song/audio-clips.ts';
import type { Clip } from '../../../graph/song/clips.ts';
import { heightOf } from '../../../graph/song/curve.ts';
import { endOf } from '../../../graph/song/span.ts';
import { FADES, HANDLE_SIZE, xOfFade } from '../sheets/fades.ts';
import { isOfKind, type Strip } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import { Waveform } from './waveform.tsx';

export const LANE_HEIGHT = 52;
/** A curve's lane is taller, as its height is its value. */
export const CURVE_LANE_HEIGHT = 76;
export const CURVE_INSET = 6;
export const POINT_RADIUS = 4;

export const heightOfLane = ({ spec }: PatchNode): number =>
  spec.songRole === 'curve' ? CURVE_LANE_HEIGHT : LANE_HEIGHT;

const CLIP_HEIGHT = LANE_HEIGHT - 5;
const TITLE_HEIGHT = 14;
/** From the top of a lane to the middle of a fade's handle, just under the clip's title. */
export const FADE_HANDLE_Y = TITLE_HEIGHT + 6;
/** A clip that is narrower than this is only a sliver. */
const LEAST_DETAILED = 12;
const LEAST_PASS = 8;

interface LaneProps<Kind extends Strip['kind'] = Strip['kind']> {
  readonly timeline: Timeline;
  readonly strip: Strip<Kind>;
}

const HINTS: Partial<Record<Strip['kind'], string>> = {
  clip: 'Double-click to add a clip',
  sound: 'Drop a sound file here, or record',
  point: 'Double-click to add a point',
};

export function Lane({ timeline, strip, y, color }: LaneProps & { y: number; color: string }): JSX.Element {
  const height = heightOfLane(strip.node);
  const isSilent = strip.kind !== 'point' && !isAudible(timeline.arrangement.value.lanes, strip.node.params);
  return (
    <g class="ink-lane" transform={`translate(0 ${y})`} style={{ color }} data-silent={isSilent}>
      {timeline.currentLane.value === strip.node.id && (
        <rect class="ink-current" width="100%" height={height} />
      )}
      <line class="ink-bar-lines" x2="100%" y1={height - 0.5} y2={height - 0.5} />
      {strip.items.length === 0 && (
        <text class={strip.problem ? 'ink-lane-problem' : 'ink-lane-hint'} x={18} y={height / 2 + 4}>
          {strip.problem ?? HINTS[strip.kind]}
        </text>
      )}
      {isOfKind(strip, 'point') && strip.items.length > 0 && <Curve timeline={timeline} strip={strip} />}
      {(isOfKind(strip, 'clip') || isOfKind(strip, 'sound')) && <Clips timeline={timeline} strip={strip} />}
    </g>
  );
}

function Curve({ timeline: { laneView: view, selection }, strip }: LaneProps<'point'>): JSX.Element {
  const [[from, to], range, selected] = [view.range, rangeOf(strip.node), selection.value.get(strip.id)];
  const box = {
    x: view.xOf(from),
    y: CURVE_INSET,
    width: view.xOf(to) - view.xOf(from),
    height: CURVE_LANE_HEIGHT - 2 * CURVE_INSET,
  };
  const line = curvePath(strip.items, range, [from, to], box);
  const dots = { plain: '', selected: '' };
  let free = -POINT_RADIUS;
  for (const [index, { at, value }] of strip.items.entries()) {
    if (at < from || at > to) continue;
    const [x, isSelected] = [view.xOf(at), selected?.has(index)];
    // Where points crowd, as in a recording, the line shows them well enough.
    if (x < free && !isSelected && at !== strip.items[index - 1]?.at) continue;
    free = x + POINT_RADIUS;
    dots[isSelected ? 'selected' : 'plain'] +=
      `M${x.toFixed(1)} ${(box.y + (1 - heightOf(range, value)) * box.height).toFixed(1)}h0`;
  }
  return (
    <>
      <path class="ink-curve-area" d={`${line}V${CURVE_LANE_HEIGHT - 1}H${box.x}z`} />
      <path class="ink-curve" d={line} />
      <path class="ink-points" d={dots.plain} />
      <path class="ink-points ink-chosen" d={dots.selected} />
    </>
  );
}

function Clips({ timeline, strip }: LaneProps<'clip' | 'sound'>): JSX.Element {
  const view = timeline.laneView;
  const [[from, to], selected] = [view.range, timeline.selection.value.get(strip.id)];
  const slivers = { plain: '', selected: '' };
  const clips = strip.items.map((clip, index) => {
    if (clip.at > to || endOf(clip) < from - 1) return null;
    const [width, isSelected] = [clip.length * view.zoom.value, selected?.has(index) === true];
    if (width >= LEAST_DETAILED)
      return (
        <ClipView
          key={index}
          timeline={timeline}
          clip={clip}
          label={strip.node.label}
          isSelected={isSelected}
        />
      );
    slivers[isSelected ? 'selected' : 'plain'] +=
      `M${view.xOf(clip.at).toFixed(1)} 2h${Math.max(1, width - 1).toFixed(1)}v${CLIP_HEIGHT}H${view.xOf(clip.at).toFixed(1)}z`;
    return null;
  });
  return (
    <>
      <path class="ink-slivers" d={slivers.plain} />
      <path class="ink-slivers ink-chosen" d={slivers.selected} />
      {clips}
    </>
  );
}

interface ClipProps {
  readonly timeline: Timeline;
  readonly clip: Clip | AudioClip;
  readonly label: string;
  readonly isSelected: boolean;
}

/** Only its part in view is drawn, so that its name stays in sight and no shape is millions of pixels long. */
function ClipView({ timeline, clip, label, isSelected }: ClipProps): JSX.Element {
  const view = timeline.laneView;
  const zoom = view.zoom.value;
  const start = Math.round(view.xOf(clip.at));
  const left = Math.max(start, -4);
  const width = Math.max(0, Math.min(Math.round(view.xOf(endOf(clip))), view.width.value + 4) - left);
  const room = { x: left, y: TITLE_HEIGHT + 2, width, height: CLIP_HEIGHT - TITLE_HEIGHT - 4 };
  const pass = clip.loop * zoom;
  let seams = '';
  if (pass >= LEAST_PASS) {
    for (let x = pass - ((left - view.xOf(clip.at - clip.from)) % pass); x < width - 2; x += pass)
      seams += `M${Math.round(x) + 0.5} ${TITLE_HEIGHT}V${CLIP_HEIGHT}`;
  }
  const thumbnail = 'notes' in clip && thumbnailOf(clip);
  return (
    <svg
      class="ink-clip"
      x={left}
      y={2}
      width={width}
      height={CLIP_HEIGHT}
      data-muted={clip.muted}
      data-selected={isSelected}
      aria-hidden="true"
    >
      <rect
        class="ink-clip-body"
        x={0.5}
        y={0.5}
        width={Math.max(0, width - 1.5)}
        height={CLIP_HEIGHT - 1}
        rx={3}
      />
      <rect
        class="ink-clip-title"
        x={0.5}
        y={0.5}
        width={Math.max(0, width - 1.5)}
        height={TITLE_HEIGHT - 0.5}
        rx={3}
      />
      <path class="ink-seams" d={seams} />
      {thumbnail && (
        <path
          class="ink-clip-notes"
          d={thumbnail.d}
          transform={`matrix(${zoom} 0 0 ${room.height / thumbnail.rows} ${start - left + 1} ${room.y})`}
        />
      )}
      {'file' in clip && <Waveform timeline={timeline} clip={clip} box={room} />}
      {'file' in clip &&
        isSelected &&
        FADES.map((fade) => (
          <rect
            key={fade}
            class="ink-fade-handle"
            x={Math.round(xOfFade(timeline, clip, fade) - left) - HANDLE_SIZE / 2}
            y={FADE_HANDLE_Y - 2 - HANDLE_SIZE / 2}
            width={HANDLE_SIZE}
            height={HANDLE_SIZE}
            rx={1.5}
          />
        ))}
      {width > 28 && (
        <text x={left < 0 ? 9 : 5} y={11}>
          {(clip.name || label).slice(0, 80)}
        </text>
      )}
    </svg>
  );
}
