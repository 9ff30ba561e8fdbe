import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { laneColors } from '../../../drawing/song/lanes.ts';
import type { PatchNode } from '../../../graph/node.ts';
import { changeParam } from '../../patcher/actions/params.ts';
import { goTo } from '../../patcher/canvas/focus.ts';
import { setSong } from '../commands.ts';
import { pointIn } from '../drag.ts';
import { offerTracks } from '../edits/add-track.ts';
import { addSounds } from '../edits/sounds.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import { markSheet } from '../sheets/mark-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import { TimelineButton } from './controls.tsx';
import { heightOfLane } from './lane.tsx';
import { type Brace, Playhead, Ruler, ScrollBar, wheel } from './ruler.tsx';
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
    <div class="ink-timeline-body" onWheel={(event) => wheel(view, event)} onDrop={drop}>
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
      <Playhead view={view} beat={() => transport.position.value} />
      <ScrollBar view={view} end={end} />
    </div>
  );
}

function LaneHead({
  timeline,
  recorder,
  node,
  color,
}: Pick<Props, 'timeline' | 'recorder'> & { node: PatchNode; color: string }): JSX.Element {
  const { bench, currentLane } = timeline;
  const { id, label, params } = node;
  const element = useRef<HTMLFieldSetElement>(null);
  const [isCurrent, isArmed] = [currentLane.value === id, recorder.armed.value === id];
  useLayoutEffect(() => {
    if (isCurrent && !bench.editor.gesture.peek()) element.current?.scrollIntoView({ block: 'nearest' });
  }, [isCurrent]);

  const choose = (): void => {
    currentLane.value = id;
    timeline.select();
    goTo(bench, node.element);
    bench.focus.value = undefined;
  };
  const flip = (port: string): void => changeParam(bench, { node: id, port }, !params[port]);
  // A drag in one lane should not draw the heads of all the others again.
  return useMemo(
    () => (
      <fieldset
        ref={element}
        class="ink-lane-head"
        aria-label={label}
        data-current={isCurrent}
        style={{ height: `${heightOfLane(node)}px`, borderLeftColor: color }}
      >
        <TimelineButton
          label={label}
          hint={`Show ${label} in the patch`}
          look="ink-lane-name"
          onClick={choose}
        />
        {node.spec.songRole !== 'curve' && (
          <span>
            <TimelineButton
              label={`Mute ${label}`}
              text="M"
              look="ink-mute"
              pressed={params.mute === true}
              onClick={() => flip('mute')}
            />
            <TimelineButton
              label={`Solo ${label}`}
              text="S"
              look="ink-solo"
              pressed={params.solo === true}
              onClick={() => flip('solo')}
            />
            <TimelineButton
              label={`Arm ${label}`}
              hint="Play it from your keys, and record into it"
              icon="record"
              look="ink-arm"
              pressed={isArmed}
              onClick={() => recorder.arm(isArmed ? undefined : id)}
            />
          </span>
        )}
      </fieldset>
    ),
    [node, color, isCurrent, isArmed],
  );
}
