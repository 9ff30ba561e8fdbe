import type { JSX } from 'preact';
import { fail } from '../../../graph/song/notation.ts';
import { formatPlace } from '../../../graph/song/place.ts';
import { metreAt, sectionAt } from '../../../graph/song/time.ts';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { setLabel } from '../../patcher/actions/nodes.ts';
import { laneCommands } from '../commands/lane-commands.ts';
import { addItems } from '../edits/items.ts';
import { setSong } from '../edits/set-song.ts';
import type { Item, Strip } from '../strips.ts';
import { CommandButtons } from './command-buttons.tsx';
import { Field, TimelineButton } from './controls.tsx';
import type { DetailsProps } from './details.tsx';
import { numberIn, placeIn } from './typed-values.ts';

/** For the current lane, the loop and the marks. */
export function SongFields({ timeline, recorder, sheet }: DetailsProps): JSX.Element {
  const { bench, transport } = timeline;
  const { song, tempos, metres } = timeline.arrangement.value;
  const lane = timeline.laneOf(timeline.currentLane.value);
  const [start, end] = [Number(song?.params['loop-start']), Number(song?.params['loop-end'])];
  const setLoop = (from: number, to: number): void =>
    from < to
      ? setSong(timeline, { 'loop-start': from, 'loop-end': to })
      : fail('The loop must end after it starts');

  function mark(kind: Strip['kind'], make: (at: number, strip: Strip) => Item): JSX.Element | null {
    const strip = timeline.marks.value.find((each) => each.kind === kind);
    const beat = (): number => sheet.grid.nearest(transport.position.peek());
    return strip ? (
      <TimelineButton
        label={`Add ${kind === 'marker' ? 'a marker' : `a change of ${kind}`}`}
        text={`+ ${kind}`}
        onClick={() => bench.editor.attempt(() => addItems(timeline, strip, [make(beat(), strip)]))}
      />
    ) : null;
  }

  return (
    <>
      {lane && (
        <span>
          <Field
            key={lane.id}
            label="Lane"
            width={12}
            text={lane.node.label}
            commit={(text) => setLabel(bench, lane.node.element, text)}
          />
          {lane.kind === 'sound' && (
            <Field
              label="Extra latency"
              width={6}
              text={formatNumber(recorder.extraLatency.value, 's')}
              commit={(text) => {
                recorder.extraLatency.value = numberIn(text, -1, 1, 's');
              }}
            />
          )}
          <CommandButtons timeline={timeline} commands={laneCommands(timeline, lane.node)} />
        </span>
      )}
      {song?.params.loop && (
        <span>
          <Field
            label="Loop from"
            width={6}
            text={formatPlace(metres, start)}
            commit={(text) => setLoop(placeIn(timeline, text), end)}
          />
          <Field
            label="Loop to"
            caption="to"
            width={6}
            text={formatPlace(metres, end)}
            commit={(text) => setLoop(start, placeIn(timeline, text))}
          />
        </span>
      )}
      <span>
        {mark('marker', (at, { items }) => ({ at, name: `Marker ${items.length + 1}` }))}
        {mark('tempo', (at) => ({ at, tempo: sectionAt(tempos, at).tempo }))}
        {mark('metre', (at) => ({
          at: sheet.grid.barStart(at),
          count: metreAt(metres, at).count,
          unit: metreAt(metres, at).unit,
        }))}
        {!song && timeline.lanes.value.length > 0 && (
          <TimelineButton
            label="Add a song node, to play these lanes"
            look="ink-outlined"
            onClick={() => setSong(timeline, {})}
          />
        )}
      </span>
    </>
  );
}
