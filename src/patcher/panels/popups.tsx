import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Point } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import { ProgramField } from '../text/program-field.tsx';
import type { Popup, Workbench } from '../workbench.ts';
import { Picker } from './picker.tsx';
import { Shortcuts } from './shortcuts.tsx';
import { TextField } from './text-field.tsx';

const EDGE = 8;
const DOUBLE_CLICK_MS = 500;

export function Popups({ bench }: { bench: Workbench }): JSX.Element | null {
  const popup = bench.popup.value;
  return popup ? <OpenPopup key={popup} bench={bench} popup={popup} /> : null;
}

function OpenPopup({ bench, popup }: { bench: Workbench; popup: Popup }): JSX.Element {
  const { editor } = bench;
  const opened = useMemo(() => ({ time: performance.now(), focused: document.activeElement }), []);

  const dismiss = (): void => {
    if (bench.popup.peek() === popup) bench.popup.value = undefined;
  };
  const close = (): void => {
    const { focused } = opened;
    const canReturn = focused?.isConnected && focused.closest('.ink-canvas');
    if (canReturn && (focused instanceof HTMLElement || focused instanceof SVGElement))
      focused.focus({ preventScroll: true });
    else editor.surface.peek()?.focus();
    dismiss();
  };

  if (popup.kind === 'shortcuts')
    return <Shortcuts editor={editor} showsTimeline={bench.timeline.isShown.value} close={close} />;
  if (popup.kind === 'picker') {
    const className = popup.query === undefined ? 'ink-picker' : 'ink-picker ink-search';
    return (
      <Floating class={className} at={editor.view.toScreen(popup.at)} onLeave={dismiss}>
        <Picker
          popup={popup}
          onError={(error) => editor.attempt(() => Promise.reject(error))}
          close={(choice) => {
            close();
            if (choice) editor.attempt(choice.choose);
          }}
        />
      </Floating>
    );
  }

  if (popup.kind === 'program') {
    return (
      <Floating class="ink-entry" at={editor.view.toScreen(popup.at)} onLeave={dismiss}>
        <ProgramField bench={bench} param={popup.param} label={popup.label} done={close} />
      </Floating>
    );
  }

  const { box, reset } = popup;
  const secondClick = (event: MouseEvent): void => {
    if (!reset || event.detail !== 2 || performance.now() - opened.time > DOUBLE_CLICK_MS) return;
    event.preventDefault();
    close();
    reset();
  };
  return (
    <Floating
      class="ink-entry"
      at={editor.view.toScreen(box)}
      width={box.width * editor.view.camera.value.zoom}
      onLeave={dismiss}
      onMouseDown={secondClick}
    >
      <TextField {...popup} focus={popup.replacing ? 'all' : 'end'} done={close} />
    </Floating>
  );
}

interface FloatingProps {
  readonly class: string;
  /** In the canvas's pixels. */
  readonly at: Point;
  readonly width?: number;
  readonly children: ComponentChildren;
  onLeave(): void;
  onMouseDown?(event: MouseEvent): void;
}

/** A box over the canvas, moved as far as it must be to stay inside. */
function Floating({ at, width, onLeave, ...rest }: FloatingProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const desk = box.current?.parentElement;
    const element = box.current;
    if (!element || !desk) return undefined;
    const place = (): void => {
      const { style, offsetWidth, offsetHeight } = element;
      style.left = `${clamp(at.x, EDGE, Math.max(EDGE, desk.clientWidth - offsetWidth - EDGE))}px`;
      style.top = `${clamp(at.y, EDGE, Math.max(EDGE, desk.clientHeight - offsetHeight - EDGE))}px`;
    };
    place();
    // A list grows as the library arrives, and the canvas shrinks as the timeline opens.
    const observer = new ResizeObserver(place);
    for (const each of [element, desk]) observer.observe(each);
    return () => observer.disconnect();
  }, [at.x, at.y]);

  const onFocusOut = ({ relatedTarget }: FocusEvent): void => {
    if (!(relatedTarget instanceof Node && box.current?.contains(relatedTarget))) onLeave();
  };
  return (
    <div
      ref={box}
      tabIndex={-1}
      style={width ? { width: `${width}px` } : undefined}
      onFocusOut={onFocusOut}
      {...rest}
    />
  );
}
