import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { formatPlace } from '../../../graph/song/place.ts';
import { metreAt, secondsAt, sectionAt } from '../../../graph/song/time.ts';
import { formatClock } from '../../../graph/values/format-clock.ts';
import { setMetre, setSong, setTempo } from '../edits/set-song.ts';
import { SNAPS, type SnapName } from '../grid.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import { Chooser, Field, TimelineButton } from './controls.tsx';
import { metreIn, numberIn, placeIn } from './typed-values.ts';

/** A longer wait begins a new run of taps. */
const LONGEST_TAP_MS = 2500;
const MOST_TAPS = 8;

export function zoomSheet({ view, cursor }: Sheet, factor: number): void {
  view.zoomBy(factor, view.shows(cursor.beat) ? view.xOf(cursor.beat) : view.width.peek() / 2);
}

export function TransportBar({
  timeline,
  recorder,
  sheet,
}: {
  timeline: Timeline;
  recorder: SongRecorder;
  /** A signal, so that the bar is not drawn again at each edit. */
  sheet: ReadonlySignal<Sheet>;
}): JSX.Element {
  const { transport, snap, arrangement } = timeline;
  const tempo = useComputed(() => sectionAt(arrangement.value.tempos, transport.position.value).tempo).value;
  const metre = useComputed(() => {
    const { count, unit } = metreAt(arrangement.value.metres, transport.position.value);
    return `${count}/${unit}`;
  }).value;
  const isPlaying = transport.isPlaying.value;
  const loops = useComputed(() => arrangement.value.song?.params.loop === true).value;
  const draws = useComputed(() => sheet.value.draws).value;
  const taps = useRef<number[]>([]);

  function tap(): void {
    const now = performance.now();
    taps.current =
      now - (taps.current.at(-1) ?? 0) > LONGEST_TAP_MS ? [now] : [...taps.current.slice(1 - MOST_TAPS), now];
    const [first = now, ...later] = taps.current;
    if (later.length > 0)
      setTempo(timeline, Math.min(400, Math.round((60_000 * later.length) / (now - first))), 'tap');
  }

  const flip = (toggle: { value: boolean }) => (): void => {
    toggle.value = !toggle.value;
  };

  return (
    <div class="ink-timeline-bar" role="toolbar" aria-label="Song">
      <span>
        <TimelineButton
          label="Go to the beginning"
          hint="Go to the beginning (Home)"
          icon="rewind"
          onClick={() => timeline.rewind()}
        />
        <TimelineButton
          label={isPlaying ? 'Pause song' : 'Start song'}
          hint="Start or pause the song (Space)"
          icon={isPlaying ? 'pause' : 'start'}
          onClick={() => timeline.toggle()}
        />
        <TimelineButton
          label="Take"
          hint="Record a take: notes or sound into the armed track, and any knob that you turn"
          icon="record"
          look="ink-arm"
          pressed={recorder.isRecording.value}
          onClick={() => recorder.toggle()}
        />
        <Position timeline={timeline} />
      </span>
      <span>
        <Field
          label="Tempo"
          caption=""
          unit="bpm"
          width={4}
          text={String(Number(tempo.toFixed(2)))}
          commit={(text) => setTempo(timeline, numberIn(text, 1, 1000, 'bpm'))}
        />
        <TimelineButton label="Tap" hint="Tap the tempo" onClick={tap} />
        <Field
          label="Metre"
          caption=""
          width={3}
          text={metre}
          commit={(text) => setMetre(timeline, metreIn(text))}
        />
      </span>
      <span>
        <TimelineButton
          label="Loop"
          icon="loop"
          pressed={loops}
          onClick={() => setSong(timeline, { loop: !loops })}
        />
        <TimelineButton
          label="Metronome"
          icon="metronome"
          pressed={transport.metronome.value}
          onClick={flip(transport.metronome)}
        />
        <TimelineButton
          label="Count-in"
          hint="Count a bar before a take"
          pressed={recorder.countsIn.value}
          onClick={flip(recorder.countsIn)}
        />
      </span>
      <span class="ink-view-tools">
        {draws && (
          <TimelineButton
            label="Draw"
            hint="Draw with one click. Hold Shift to select with a box."
            icon="draw"
            pressed={draws.value}
            onClick={flip(draws)}
          />
        )}
        <Chooser
          label="Snap"
          options={Object.keys(SNAPS) as SnapName[]}
          value={snap.value}
          choose={(name) => {
            snap.value = name;
          }}
        />
        <TimelineButton
          label="Show more time"
          hint="Zoom out (−)"
          icon="minus"
          onClick={() => zoomSheet(sheet.peek(), 0.5)}
        />
        <TimelineButton
          label="Show less time"
          hint="Zoom in (+)"
          icon="plus"
          onClick={() => zoomSheet(sheet.peek(), 2)}
        />
        <TimelineButton label="Show it all" icon="fit" onClick={() => timeline.fit()} />
      </span>
    </div>
  );
}

function Position({ timeline }: { timeline: Timeline }): JSX.Element {
  const { transport, arrangement } = timeline;
  const beat = (): number => Math.max(0, transport.position.value);
  const place = useComputed(() => formatPlace(arrangement.value.metres, beat())).value;
  const clock = useComputed(() => formatClock(secondsAt(arrangement.value.tempos, beat()))).value;
  // While it runs, the field would be written over as one typed.
  if (transport.isPlaying.value) {
    return (
      <span class="ink-timeline-field" role="timer" aria-label="Position" style={{ '--characters': 7 }}>
        <b>{place}</b>
        <span>{clock}</span>
      </span>
    );
  }
  const go = (text: string): void => timeline.goTo(placeIn(timeline, text));
  return <Field label="Position" caption="" unit={clock} width={7} text={place} commit={go} />;
}
