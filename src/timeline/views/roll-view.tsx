import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { laneColors } from '../../../drawing/song/lanes.ts';
import { DRUM_KEYS } from '../../../graph/song/drums.ts';
import { noteMessage } from '../../patcher/play/midi.ts';
import { rowName } from '../describe.ts';
import { followDrag } from '../drag.ts';
import { resizeContents } from '../edits/items.ts';
import { beatInClip, type Rows } from '../sheets/roll-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { ControlLane } from './control-lane.tsx';
import { TimelineButton } from './controls.tsx';
import { useViewGestures } from './gestures.ts';
import { Playhead } from './playhead.tsx';
import { isBlackKey } from './roll-notes.tsx';
import { type Brace, Ruler, ScrollBar } from './ruler.tsx';
import { Scroller } from './sheet-view.tsx';

const ALL_KEYS = Array.from({ length: 128 }, (_, row) => 127 - row);
const DRUM_ROWS = DRUM_KEYS.toReversed();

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
      <ControlLane timeline={timeline} open={open} grid={sheet.grid} />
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
