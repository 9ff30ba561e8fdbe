import { type ReadonlySignal, useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Box, Point } from '../../../graph/svg/geometry.ts';
import type { SheetCommand } from '../commands/command.ts';
import { sheetCommands, splitCommand } from '../commands/sheet-commands.ts';
import { describeItem } from '../describe.ts';
import { pointIn } from '../drag.ts';
import { hitIn, pressSheet, type SheetSurface } from '../sheets/pointer.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { Timeline } from '../timeline.ts';
import { openMenu } from './timeline-menu.tsx';

const CURSORS = { start: 'ew-resize', body: 'grab', end: 'ew-resize' };

interface Props {
  readonly timeline: Timeline;
  readonly sheet: Sheet;
  /** The heights that are in view. Left out, all are. */
  readonly window?: ReadonlySignal<readonly [top: number, bottom: number]>;
  onKeyDown(sheet: Sheet, event: KeyboardEvent): void;
}

function cursorAt(sheet: Sheet, point: Point): string {
  const hit = hitIn(sheet, point, false);
  if (!hit) return sheet.draws?.peek() ? 'crosshair' : '';
  return sheet.handleAt?.(hit.strip, hit.index, point, false) ? 'col-resize' : CURSORS[hit.part];
}

const placed = ({ x, y, width, height }: Box): Record<string, string> => ({
  left: `${x}px`,
  top: `${y}px`,
  width: `${width}px`,
  height: `${height}px`,
});

/** A right click first selects what is under it, or puts the cursor there. The menu key leaves both as they are. */
function commandsAt(
  timeline: Timeline,
  sheet: Sheet,
  event: MouseEvent & { currentTarget: Element },
): SheetCommand[] {
  if (event.button !== 2 && !event.ctrlKey) return sheetCommands(timeline, sheet);
  const point = pointIn(event.currentTarget, event);
  const [hit, beat] = [hitIn(sheet, point, false), sheet.grid.nearest(sheet.view.beatAt(point.x))];
  if (!hit) timeline.select();
  else if (!timeline.selection.peek().get(hit.strip.id)?.has(hit.index))
    timeline.select(hit.strip, [hit.index]);
  sheet.placeCursor(point.y, hit || timeline.transport.isPlaying.peek() ? undefined : beat);
  return [splitCommand(timeline, beat), ...sheetCommands(timeline, sheet)];
}

/** To a screen reader it is a list, in which the selected item stands for all of them. */
export function SheetView({ timeline, sheet, window, onKeyDown }: Props): JSX.Element {
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const band = useSignal<Box | undefined>(undefined);
  const surface = useMemo(
    (): SheetSurface => ({
      band,
      scrollBy: (top) => element.current?.closest('.ink-scroller')?.scrollBy({ top }),
    }),
    [band],
  );
  const [top, bottom] = window?.value ?? [0, sheet.height];
  const selection = timeline.selection.value;
  const strip = sheet.strips.find((each) => selection.get(each.id)?.size);
  const [index = 0] = (strip && selection.get(strip.id)) ?? [];
  const item = strip?.items[index];
  const count = sheet.strips.reduce((sum, each) => sum + (selection.get(each.id)?.size ?? 0), 0);
  const box = strip && item && sheet.boxOf(strip, item);

  // What the keyboard has moved to is brought into view.
  const isTyping = useRef(false);
  useLayoutEffect(() => {
    if (!isTyping.current) return;
    isTyping.current = false;
    if (item) sheet.view.reveal(item.at);
    const y = box ? box.y + box.height / 2 : sheet.cursor.y;
    surface.scrollBy(
      Math.min(0, y - sheet.rowHeight / 2 - top) + Math.max(0, y + sheet.rowHeight / 2 - bottom),
    );
  });

  return (
    <div
      ref={element}
      class="ink-sheet"
      style={{ height: `${sheet.height}px` }}
      role="listbox"
      aria-label={sheet.label}
      aria-multiselectable="true"
      aria-activedescendant={item && `${id} ${strip.id} ${index}`.replaceAll(' ', '-')}
      tabIndex={0}
      onKeyDown={(event) => {
        onKeyDown(sheet, event);
        isTyping.current = /^(Arrow|Enter)/.test(event.key) || event.key === 'd';
      }}
      onPointerDown={(event) => {
        isTyping.current = false;
        pressSheet(timeline, sheet, surface, event);
      }}
      onContextMenu={(event) => openMenu(timeline, event, () => commandsAt(timeline, sheet, event))}
      onWheel={() => {
        isTyping.current = false;
      }}
      onPointerMove={(event) => {
        if (event.buttons) return;
        event.currentTarget.style.cursor = cursorAt(sheet, pointIn(event.currentTarget, event));
      }}
    >
      <svg aria-hidden="true">{sheet.draw(top, bottom)}</svg>
      {box && (
        // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and points here
        <div
          id={`${id} ${strip.id} ${index}`.replaceAll(' ', '-')}
          role="option"
          aria-selected="true"
          aria-label={
            describeItem(timeline, sheet, strip, item) + (count > 1 ? `, and ${count - 1} more` : '')
          }
          aria-posinset={index + 1}
          aria-setsize={strip.items.length}
          style={placed(box)}
        />
      )}
      {band.value && <div class="ink-timeline-band" style={placed(band.value)} />}
    </div>
  );
}

/** A sheet that scrolls up and down, with a column of heads beside it. It measures the sheet's view. */
export function Scroller({
  children,
  centre,
  ...props
}: Omit<Props, 'window'> & { children: ComponentChildren; centre?: number }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const window = useSignal<readonly [number, number]>([0, 0]);
  const { view } = props.sheet;

  function measure(): void {
    const scroller = element.current;
    if (!scroller) return;
    window.value = [scroller.scrollTop, scroller.scrollTop + scroller.clientHeight];
    view.width.value = scroller.querySelector('.ink-sheet')?.clientWidth ?? 0;
  }

  useLayoutEffect(() => {
    const scroller = element.current;
    if (!scroller) return undefined;
    if (centre !== undefined) scroller.scrollTop = centre - scroller.clientHeight / 2;
    measure();
    // The pane grows just after a piano roll has opened, and the observer's first call comes after that.
    let isNew = true;
    const observer = new ResizeObserver(() => {
      if (isNew && centre !== undefined) scroller.scrollTop = centre - scroller.clientHeight / 2;
      isNew = false;
      measure();
    });
    observer.observe(scroller);
    return () => observer.disconnect();
  }, [view]);

  return (
    <div ref={element} class="ink-scroller" onScroll={measure}>
      <div class="ink-heads">{children}</div>
      <SheetView {...props} window={window} />
    </div>
  );
}
