import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { laneColors } from '../../../drawing/song/lanes.ts';
import { DRUM_KEYS } from '../../../graph/song/drums.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { noteMessage } from '../../patcher/play/midi.ts';
import { rowName } from '../describe.ts';
import { followDrag } from '../drag.ts';
import { resizeContents, writeStrips } from '../edits/items.ts';
import { beatInClip, type Rows } from '../sheets/roll-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { TimelineButton } from './controls.tsx';
import { useViewGestures } from './gestures.ts';
import { Playhead } from './playhead.tsx';
import { isBlackKey } from './roll-notes.tsx';
import { type Brace, Ruler, ScrollBar } from './ruler.tsx';
import { Scroller } from './sheet-view.tsx';

const ALL_KEYS = Array.from({ length: 128 }, (_, row) => 127 - row);
const DRUM_ROWS = DRUM_KEYS.toReversed();
const VELOCITY_HEIGHT = 44;

/** A drum track has a row for each named drum, unless it uses other keys too. */
export function rowsOf({ clip, lane }: OpenClip): Rows {
  const isCoarse = matchMedia('(pointer: coarse)').matches;
  const { drums } = lane.node.params;
  const keys = drums && clip.notes.every(({ key }) => DRUM_KEYS.includes(key)) ? DRUM_ROWS : ALL_KEYS;
  return { keys, height: isCoarse ? 24 : drums ? 18 : 13 };
}

interface Props {
  readonly timeline: Timeline;
  readonly open: OpenClip;
  readonly sheet: Sheet;
  onKeyDown(sheet: Sheet, event: KeyboardEvent): void;
}

export function RollView({ timeline, open, sheet, onKeyDown }: Props): JSX.Element {
  const { rollView: view, transport, pen } = timeline;
  const { clip, lane } = open;
  const { lanes } = timeline.arrangement.value;
  const rows = rowsOf(open);
  const gestures = useViewGestures(timeline, view);
  const [start, end] = clip.loop ? [0, clip.loop] : [clip.from, clip.from + clip.length];
  // It opens on its first notes, or else where the track's other clips have theirs.
  const home = useMemo(() => {
    const keys = ([clip, ...lane.items].find(({ notes }) => notes.length > 0)?.notes ?? [])
      .slice(0, 64)
      .map(({ key }) => key);
    return keys.length > 0
      ? Math.round((Math.min(...keys) + Math.max(...keys)) / 2)
      : timeline.homeKeyOf(lane.node);
  }, []);
  useLayoutEffect(() => {
    view.fit(start, Math.min(end, start + 64));
    pen.value = { ...pen.peek(), key: home };
  }, []);

  const brace: Brace = {
    start,
    end,
    isOn: true,
    set: (from, to) => resizeContents(timeline, open, from, to),
  };

  return (
    <div
      class="ink-timeline-body ink-roll"
      style={{ '--lane': laneColors(lanes)[lanes.indexOf(lane.node as (typeof lanes)[number])] }}
      {...gestures}
    >
      <div class="ink-corner">
        <TimelineButton
          label="Back to the lanes"
          text="‹ Lanes"
          look="ink-outlined"
          onClick={() => timeline.closeClip()}
        />
      </div>
      <div class="ink-rulers">
        <Ruler timeline={timeline} sheet={sheet} brace={brace} />
      </div>
      <Scroller
        timeline={timeline}
        sheet={sheet}
        onKeyDown={onKeyDown}
        centre={rows.keys.indexOf(home) * rows.height}
      >
        <Keys timeline={timeline} open={open} rows={rows} />
      </Scroller>
      <span class="ink-velocity-head">Velocity</span>
      <Velocities timeline={timeline} open={open} />
      <Playhead
        timeline={timeline}
        view={view}
        beat={() => timeline.open.value && beatInClip(timeline.open.value, transport.position.value)}
      />
      <ScrollBar view={view} end={Math.max(end, clip.notes.at(-1)?.at ?? 0)} />
    </div>
  );
}

function Keys({
  timeline,
  open: { lane },
  rows: { keys, height },
}: Pick<Props, 'timeline' | 'open'> & { rows: Rows }): JSX.Element {
  const { id, params } = lane.node;
  const current = timeline.pen.value.key;
  const press = (event: PointerEvent): void =>
    followDrag(timeline, event, ({ y }) => {
      const key = keys[Math.floor(y / height)] ?? current;
      timeline.pen.value = { ...timeline.pen.peek(), key };
      void timeline.play(id, noteMessage(key, timeline.pen.peek().velocity));
      return { exit: () => void timeline.play(id, noteMessage(key, 0)) };
    });
  return useMemo(
    () => (
      <div
        class={params.drums ? 'ink-drum-rows' : 'ink-piano-keys'}
        aria-hidden="true"
        style={{ '--row': `${height}px` }}
        onPointerDown={press}
      >
        {keys.map((key) => (
          <div
            key={key}
            data-black={isBlackKey(key)}
            data-current={key === current}
            data-below={key % 12 === 0 || key % 12 === 5}
          >
            {params.drums || key % 12 === 0 || key === current ? rowName(lane, key) : ''}
          </div>
        ))}
      </div>
    ),
    [keys, height, current, id, params.drums],
  );
}

/** A stem for each note. Dragging across them sets them: only the selected ones, if the drag starts on one of those. */
function Velocities({ timeline, open: { notes: strip } }: Pick<Props, 'timeline' | 'open'>): JSX.Element {
  const view = timeline.rollView;
  const [[from, to], selected] = [view.range, timeline.selection.value.get(strip.id)];
  const stems = { plain: new Set<string>(), selected: new Set<string>() };
  for (const [index, { at, velocity }] of strip.items.entries()) {
    if (at > to) break;
    const top = Math.round(VELOCITY_HEIGHT - (velocity / 127) * (VELOCITY_HEIGHT - 4));
    if (at >= from)
      stems[selected?.has(index) ? 'selected' : 'plain'].add(
        `M${Math.round(view.xOf(at)) + 1} ${VELOCITY_HEIGHT}V${top}h5`,
      );
  }

  const press = (event: PointerEvent): void =>
    followDrag(timeline, event, (start) => {
      let [notes, lastX] = [strip.items, start.x];
      const isCrossed = (at: number, x: number): boolean =>
        view.xOf(at) >= Math.min(lastX, x) - 8 && view.xOf(at) <= Math.max(lastX, x) + 3;
      const keepsToSelected = notes.some(({ at }, index) => selected?.has(index) && isCrossed(at, start.x));
      const paint = ({ x, y }: typeof start): void => {
        const velocity = clamp(Math.round(((VELOCITY_HEIGHT - y) / (VELOCITY_HEIGHT - 4)) * 127), 1, 127);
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
    <svg class="ink-velocities" height={VELOCITY_HEIGHT} aria-hidden="true" onPointerDown={press}>
      <path d={[...stems.plain].join('')} />
      <path class="ink-chosen" d={[...stems.selected].join('')} />
    </svg>
  );
}
