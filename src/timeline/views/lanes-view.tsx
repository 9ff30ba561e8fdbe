import type { JSX } from 'preact';
import { laneColors } from '../../../drawing/song/lanes.ts';
import { pointIn } from '../drag.ts';
import { offerTracks } from '../edits/add-track.ts';
import { setSong } from '../edits/set-song.ts';
import { addSounds } from '../edits/sounds.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import { markSheet } from '../sheets/mark-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import { TimelineButton } from './controls.tsx';
import { useViewGestures } from './gestures.ts';
import { LaneHead } from './lane-head.tsx';
import { Playhead } from './playhead.tsx';
import { type Brace, Ruler, ScrollBar } from './ruler.tsx';
import { Scroller, SheetView } from './sheet-view.tsx';

interface Props {
  readonly timeline: Timeline;
  readonly recorder: SongRecorder;
  readonly sheet: Sheet;
  onKeyDown(sheet: Sheet, event: KeyboardEvent): void;
}

export function LanesView({ timeline, recorder, sheet, onKeyDown }: Props): JSX.Element {
  const { song, lanes, end } = timeline.arrangement.value;
  const { laneView: view, transport, bench } = timeline;
  const gestures = useViewGestures(timeline, view);
  const colors = laneColors(lanes);
  const brace: Brace = {
    start: Number(song?.params['loop-start'] ?? 0),
    end: Number(song?.params['loop-end'] ?? 0),
    isOn: song?.params.loop === true,
    set: (start, stop) => setSong(timeline, { loop: true, 'loop-start': start, 'loop-end': stop }),
  };

  // The app takes a file that is dropped anywhere else.
  function drop(event: DragEvent & { currentTarget: HTMLElement }): void {
    const point = pointIn(
      event.currentTarget.querySelector('.ink-scroller .ink-sheet') ?? event.currentTarget,
      event,
    );
    const [strip, files] = [sheet.stripAt(point.y), [...(event.dataTransfer?.files ?? [])]];
    if (strip?.kind !== 'sound' || files.length === 0) return;
    event.preventDefault();
    bench.editor.attempt(() =>
      addSounds(timeline, strip.node.id, sheet.grid.floor(view.beatAt(point.x)), files),
    );
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a double click or Enter on the lane adds a file too
    <div class="ink-timeline-body" {...gestures} onDrop={drop}>
      <div class="ink-corner">
        <TimelineButton
          label="Add track"
          icon="plus"
          text="Add track"
          look="ink-outlined"
          onClick={() => offerTracks(timeline)}
        />
      </div>
      <div class="ink-rulers">
        <SheetView timeline={timeline} sheet={markSheet(timeline)} onKeyDown={onKeyDown} />
        <Ruler timeline={timeline} sheet={sheet} brace={brace} />
      </div>
      <Scroller timeline={timeline} sheet={sheet} onKeyDown={onKeyDown}>
        {lanes.map((node, index) => (
          <LaneHead
            key={node.id}
            timeline={timeline}
            recorder={recorder}
            node={node}
            color={colors[index] ?? ''}
          />
        ))}
      </Scroller>
      <Playhead timeline={timeline} view={view} beat={() => transport.position.value} />
      <ScrollBar view={view} end={end} />
    </div>
  );
}
