// The bar under a sheet: exact values and actions for what is selected, or else for the song or the clip.
import type { JSX } from 'preact';
import { ROOTS, SCALE_NAMES } from '../../../audio/nodes/sequence/scales.ts';
import { SONG_LIMITS } from '../../../graph/song/limits.ts';
import { fail } from '../../../graph/song/notation.ts';
import { formatPlace } from '../../../graph/song/place.ts';
import { metreAt, sectionAt } from '../../../graph/song/time.ts';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { formatKeys, removeElements } from '../../editor/index.ts';
import { setLabel } from '../../patcher/actions/nodes.ts';
import { setSong, sheetCommands } from '../commands.ts';
import { addItems, changeSelected, commit, mapped, resizeContents, selectedIn } from '../edits/items.ts';
import { targetOf } from '../edits/nodes.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import { markText } from '../sheets/mark-sheet.tsx';
import type { Sheet } from '../sheets/sheet.ts';
import type { Item, Strip } from '../strips.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { Chooser, Field, focusSheet, TimelineButton } from './controls.tsx';
import { metreIn, numberIn, placeIn } from './typed-values.ts';

interface Props {
  readonly timeline: Timeline;
  readonly recorder: SongRecorder;
  readonly sheet: Sheet;
}

const SHAPES = { Straight: 0, 'Slow start': 0.5, 'Fast start': -0.5, Stepped: 'step' } as const;

export function Details(props: Props): JSX.Element {
  const { timeline, sheet } = props;
  const [first] = selectedIn(timeline);
  const item = first?.chosen[0];
  const open = timeline.open.value;
  const run = (action: () => void) => (): void => {
    // The button may be gone afterwards, and the focus with it.
    focusSheet(document.activeElement);
    timeline.bench.editor.attempt(action);
  };
  return (
    <div class="ink-timeline-bar ink-details" role="toolbar" aria-label="Selection">
      {open && <Guide timeline={timeline} open={open} />}
      {first && item ? (
        <ItemFields key={first.strip.id} timeline={timeline} strip={first.strip} item={item} />
      ) : (
        !open && <SongFields {...props} />
      )}
      <span>
        {sheetCommands(timeline, sheet).map(
          ({ label, button, keys: [keys = ''], when = true, pressed, run: action }) =>
            button && when ? (
              <TimelineButton
                key={label}
                label={/^\W/.test(button) ? label : button}
                text={button}
                hint={`${label} (${formatKeys(keys)})`}
                pressed={pressed}
                onClick={run(action)}
              />
            ) : null,
        )}
      </span>
    </div>
  );
}

function Guide({ timeline, open }: { timeline: Timeline; open: OpenClip }): JSX.Element {
  const [{ guide }, { clip, lane }] = [timeline, open];
  const choose =
    (part: 'root' | 'scale') =>
    (option: string): void => {
      guide.value = { ...guide.value, [part]: option };
    };
  return (
    <span>
      <b>{clip.name || lane.node.label}</b>
      <Field
        label="Length in beats"
        caption="Beats"
        width={4}
        text={String(clip.loop || clip.length)}
        commit={(text) =>
          resizeContents(
            timeline,
            open,
            clip.from,
            (clip.loop ? 0 : clip.from) + numberIn(text, 0.25, SONG_LIMITS.beats),
          )
        }
      />
      {!lane.node.params.drums && (
        <>
          <Chooser
            label="Key"
            caption="Scale"
            options={ROOTS}
            value={guide.value.root}
            choose={choose('root')}
          />
          <Chooser
            label="Scale"
            caption=""
            options={SCALE_NAMES.filter((name) => name !== 'custom')}
            value={guide.value.scale}
            choose={choose('scale')}
          />
        </>
      )}
    </span>
  );
}

/** They show the first selected item, and set all that are like it. */
function ItemFields({
  timeline,
  strip,
  item,
}: {
  timeline: Timeline;
  strip: Strip;
  item: Item;
}): JSX.Element {
  const set = (values: Partial<Item>): void =>
    commit(
      timeline,
      mapped(selectedIn(timeline), (each, { kind }) =>
        kind === strip.kind ? ({ ...each, ...values } as Item) : each,
      ),
    );
  const unit = targetOf(timeline.bench, strip.node)?.unit;
  const seconds = (label: string, name: 'fadeIn' | 'fadeOut', value: number): JSX.Element => (
    <Field
      label={label}
      width={6}
      text={formatNumber(value, 's')}
      commit={(text) => set({ [name]: numberIn(text, 0, 3600, 's') })}
    />
  );
  return (
    <span>
      {'name' in item && (
        <Field label="Name" width={12} text={item.name} commit={(name) => set({ name: name.trim() })} />
      )}
      {'file' in item && (
        <Field
          label="Gain"
          width={6}
          text={formatNumber(item.gain, 'dB')}
          commit={(text) => set({ gain: numberIn(text, -120, 48, 'dB') })}
        />
      )}
      {'file' in item && seconds('Fade in', 'fadeIn', item.fadeIn)}
      {'file' in item && seconds('Fade out', 'fadeOut', item.fadeOut)}
      {'velocity' in item && (
        <Field
          label="Velocity"
          width={3}
          text={String(item.velocity)}
          commit={(text) => set({ velocity: Math.round(numberIn(text, 1, 127)) })}
        />
      )}
      {'tempo' in item && (
        <Field
          label="New tempo"
          unit="bpm"
          text={String(item.tempo)}
          commit={(text) => set({ tempo: numberIn(text, 1, 1000, 'bpm') })}
        />
      )}
      {'unit' in item && (
        <Field label="New metre" text={markText(item)} commit={(text) => set(metreIn(text))} />
      )}
      {'value' in item && (
        <Field
          label="Value"
          width={8}
          text={formatNumber(item.value, unit)}
          commit={(text) => set({ value: numberIn(text, -1e9, 1e9, unit) })}
        />
      )}
      {'value' in item && (
        <Chooser
          label="On to the next point"
          options={Object.keys(SHAPES) as (keyof typeof SHAPES)[]}
          value={
            item.bend === 'step'
              ? 'Stepped'
              : item.bend > 0
                ? 'Slow start'
                : item.bend < 0
                  ? 'Fast start'
                  : 'Straight'
          }
          choose={(shape) =>
            changeSelected(timeline, 'point', (point) => ({ ...point, bend: SHAPES[shape] }))
          }
        />
      )}
    </span>
  );
}

function SongFields({ timeline, recorder, sheet }: Props): JSX.Element {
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
          <TimelineButton
            label="Remove the lane"
            text="Remove"
            onClick={() => removeElements(bench.editor, [lane.node.element])}
          />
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
