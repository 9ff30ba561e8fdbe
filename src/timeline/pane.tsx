import { useComputed, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../graph/values/taper.ts';
import { handleKey, isFromField } from '../editor/index.ts';
import { matches } from '../editor/input/keys.ts';
import type { SheetCommand } from './commands/command.ts';
import { laneCommands } from './commands/lane-commands.ts';
import { sheetCommands } from './commands/sheet-commands.ts';
import { followDrag } from './drag.ts';
import type { SongRecorder } from './record/song-recorder.ts';
import { laneSheet } from './sheets/lane-sheet.tsx';
import { rollSheet } from './sheets/roll-sheet.tsx';
import type { Sheet } from './sheets/sheet.ts';
import type { Timeline } from './timeline.ts';
import { focusSheet } from './views/controls.tsx';
import { Details } from './views/details.tsx';
import headStyle from './views/lane-head.css?inline';
import { LanesView } from './views/lanes-view.tsx';
import paneStyle from './views/pane.css?inline';
import { RollView, rowsOf } from './views/roll-view.tsx';
import sheetStyle from './views/sheets.css?inline';
import { TimelineMenu } from './views/timeline-menu.tsx';
import { TransportBar, zoomSheet } from './views/transport-bar.tsx';

/** As shares of the patcher's height. */
const [LEAST, MOST, FOR_LANES, FOR_ROLL] = [0.2, 0.9, 0.5, 0.66];

/** A song is fitted to the canvas as it opens, just before this pane takes half of that. Returns a function that cancels. */
function refitCanvas({ bench: { editor, timeline } }: Timeline): (() => void) | undefined {
  if (timeline.isAskedFor) return undefined;
  const { size, camera } = editor.view;
  const [sizeBefore, cameraBefore] = [size.peek(), camera.peek()];
  return size.subscribe((now) => {
    if (now !== sizeBefore && camera.peek() === cameraBefore) editor.fit();
  });
}

export function TimelinePane({
  timeline,
  recorder,
}: {
  timeline: Timeline;
  recorder: SongRecorder;
}): JSX.Element {
  const { editor } = timeline.bench;
  const root = useRef<HTMLElement>(null);
  const open = timeline.open.value;
  const shown = useComputed(() => {
    const now = timeline.open.value;
    return now ? rollSheet(timeline, now, rowsOf(now)) : laneSheet(timeline);
  });
  const sheet = shown.value;
  const [forLanes, forRoll] = [useSignal(FOR_LANES), useSignal(FOR_ROLL)];
  const share = open ? forRoll : forLanes;
  const resize = (to: number): void => {
    share.value = clamp(to, LEAST, MOST);
  };

  useLayoutEffect(() => {
    const { style } = root.current?.parentElement ?? {};
    style?.setProperty('grid-auto-rows', `${share.value * 100}%`);
    return () => style?.removeProperty('grid-auto-rows');
  }, [share.value]);

  const hadFocus = root.current?.matches(':focus-within');
  useLayoutEffect(() => {
    if (hadFocus && !root.current?.matches(':focus-within')) focusSheet(root.current);
  });
  useLayoutEffect(() => refitCanvas(timeline), []);
  useLayoutEffect(() => timeline.fit(), [timeline.bench.openings.value]);
  useLayoutEffect(() => {
    if (timeline.focusRequests.peek() > 0) focusSheet(root.current);
  }, [timeline.focusRequests.value]);

  function run(commands: readonly SheetCommand[], event: KeyboardEvent): boolean {
    if (event.defaultPrevented || editor.gesture.peek()) return false;
    const command = commands.find(
      ({ keys, when = true }) => when && keys.some((each) => matches(each, event)),
    );
    if (!command) return false;
    event.preventDefault();
    editor.attempt(command.run);
    return true;
  }

  const paneCommands: SheetCommand[] = [
    { label: 'Start or pause', keys: ['Space'], run: () => timeline.toggle() },
    { label: 'Record a take', keys: ['Shift+Space'], run: () => recorder.toggle() },
    { label: 'Go to the beginning', keys: ['Home'], run: () => timeline.rewind() },
    { label: 'Go to the end', keys: ['End'], run: () => timeline.goTo(timeline.arrangement.peek().end) },
    { label: 'Zoom in', keys: ['+', '='], run: () => zoomSheet(sheet, 2) },
    { label: 'Zoom out', keys: ['-'], run: () => zoomSheet(sheet, 0.5) },
    {
      label: 'Back to the lanes',
      keys: ['Escape'],
      when: open !== undefined,
      run: () => timeline.closeClip(),
    },
  ];

  /** Of the canvas's keys only those that are about the whole document work here, so that Delete never takes a node. */
  function onKeyDown(event: KeyboardEvent): void {
    const isOnButton =
      event.target instanceof HTMLButtonElement &&
      event.key === ' ' &&
      event.target.matches(':focus-visible');
    // A slider has no use for Space or for undo's keys, but Home and End are its own.
    const isOnSlider = event.target instanceof HTMLInputElement && event.target.type === 'range';
    if (
      (isOnSlider ? /^(Home|End)$/.test(event.key) : isFromField(event)) ||
      isOnButton ||
      run(paneCommands, event)
    )
      return;
    const general = editor.commands.filter(
      ({ id, duringGesture }) =>
        ['undo', 'redo', 'timeline', 'shortcuts'].includes(id) || (duringGesture && !id.startsWith('zoom')),
    );
    if (editor.gesture.peek() || general.some(({ keys = [] }) => keys.some((each) => matches(each, event))))
      handleKey(editor, event);
  }

  function onSheetKey(pressed: Sheet, event: KeyboardEvent): void {
    const lane = open ? undefined : timeline.laneOf(timeline.currentLane.peek());
    run([...sheetCommands(timeline, pressed), ...(lane ? laneCommands(timeline, lane.node) : [])], event);
  }
  const parts = { timeline, recorder, sheet };
  const menu = timeline.menu.value;
  return (
    <>
      {menu && <TimelineMenu key={menu} timeline={timeline} menu={menu} />}
      <section ref={root} class="ink-timeline" aria-label="Timeline" onKeyDown={onKeyDown}>
        <style>{paneStyle + headStyle + sheetStyle}</style>
        <hr
          class="ink-sash"
          aria-label="Height of the timeline"
          aria-valuenow={Math.round(share.value * 100)}
          tabIndex={0}
          onKeyDown={({ key }) =>
            resize(share.value + (key === 'ArrowUp' ? 0.05 : key === 'ArrowDown' ? -0.05 : 0))
          }
          onPointerDown={(event) =>
            followDrag(timeline, event, () => ({
              move: ({ movement }) =>
                resize(share.value - movement.y / (root.current?.parentElement?.clientHeight ?? 1)),
            }))
          }
        />
        <TransportBar {...parts} sheet={shown} />
        {open ? (
          <RollView key={String(timeline.opened.value)} {...parts} open={open} onKeyDown={onSheetKey} />
        ) : (
          <LanesView {...parts} onKeyDown={onSheetKey} />
        )}
        <Details {...parts} />
        <div class="ink-unseen" aria-live="polite">
          {timeline.announcement}
        </div>
      </section>
    </>
  );
}
