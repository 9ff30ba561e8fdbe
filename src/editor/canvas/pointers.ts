import { between, distance, minus, type Point } from '../../../graph/svg/geometry.ts';
import type { Editor } from '../editor.ts';
import type { Hit, Pointer } from '../extension.ts';
import { isFromField } from '../input/keys.ts';
import { pick } from '../selection.ts';
import { scrollAtEdge } from './edge-scroll.ts';
import type { Picture } from './picture.ts';

const CLICK_SLOP = { mouse: 3, pen: 5, touch: 8 };
const LONG_PRESS_MS = 500;
// The modes in which a long press opens the menu. In any other, the finger is holding a key or a knob.
const MODES_WITH_LONG_PRESS = ['move', 'box-select', 'add', 'move-anchor'];
const [LEFT_BUTTON, MIDDLE_BUTTON] = [0, 1];

/** The point of an event in the canvas's own pixels, even if the page has scaled the canvas. */
export function screenPoint(canvas: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width } = canvas.getBoundingClientRect();
  const scale = Math.abs(width - canvas.offsetWidth) > 1 ? canvas.offsetWidth / width : 1;
  return { x: (clientX - left) * scale, y: (clientY - top) * scale };
}

function hitTest(
  editor: Editor,
  canvas: HTMLElement,
  picture: Picture,
  event: MouseEvent,
  point: Point,
): Hit | undefined {
  const root = canvas.getRootNode();
  const top = (root instanceof ShadowRoot ? root : canvas.ownerDocument).elementFromPoint(
    event.clientX,
    event.clientY,
  );
  const target = top && canvas.contains(top) ? top : undefined;
  for (const extension of editor.extensions) {
    const hit = extension.hitTest?.(point, target, editor);
    if (hit) return hit;
  }
  const element = picture.elementAt({ x: event.clientX, y: event.clientY }, event.type !== 'pointermove');
  return element && { element };
}

/** Turns the canvas's pointer events into the machine's, and into panning, pinching and the menu. */
export function listenToPointers(
  editor: Editor,
  canvas: HTMLElement,
  picture: Picture,
  signal: AbortSignal,
): void {
  /** The press that the machine is following. */
  let press: { id: number; origin: Point; dragged: boolean; latest: PointerEvent } | undefined;
  /** Every pointer that is down, and where it last was. */
  const down = new Map<number, Point>();
  let spaceHeld = false;
  let longPress: ReturnType<typeof setTimeout> | undefined;

  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void => canvas.addEventListener(type, (event) => editor.attempt(() => listener(event)), { signal });
  const isPanning = (): boolean => editor.mode.peek() === 'pan';

  function read(event: MouseEvent): Pointer {
    const screen = screenPoint(canvas, event);
    const point = editor.view.toDocument(screen);
    const { pointerId = 0, pointerType = '' } = event instanceof PointerEvent ? event : {};
    const type = pointerType === 'touch' || pointerType === 'pen' ? pointerType : 'mouse';
    if (press && distance(press.origin, screen) > CLICK_SLOP[type]) press.dragged = true;
    let found: { hit: Hit | undefined } | undefined;
    return {
      point,
      screen,
      id: pointerId,
      type,
      shift: event.shiftKey,
      alt: event.altKey,
      mod: event.ctrlKey || event.metaKey,
      dragged: press?.dragged ?? false,
      get hit() {
        found ??= { hit: hitTest(editor, canvas, picture, event, point) };
        return found.hit;
      },
    };
  }

  function abandonPress(): void {
    clearTimeout(longPress);
    if (press && !editor.gesture.peek()?.spansClicks) editor.cancel();
    press = undefined;
  }

  function openMenu({ point, hit }: Pointer): void {
    abandonPress();
    if (!editor.gesture.peek()?.commands) {
      editor.cancel();
      const element = hit && pick(editor, hit.element);
      const keeps = !element || editor.selection.value.has(element);
      if (!keeps && editor.allows('select')) editor.select([element]);
    }
    editor.menu.value = { editor, point, hit };
  }

  function beginPress(event: PointerEvent, origin: Point): void {
    const current = { id: event.pointerId, origin, dragged: false, latest: event };
    press = current;
    const pointer = read(event);
    editor.send('pointerDown', pointer);
    scrollAtEdge(
      editor,
      () => press,
      () => editor.send('pointerMove', read(current.latest)),
    );
    if (
      pointer.type !== 'mouse' &&
      editor.allows('menu') &&
      MODES_WITH_LONG_PRESS.includes(editor.mode.peek())
    ) {
      longPress = setTimeout(() => current.dragged || editor.attempt(() => openMenu(pointer)), LONG_PRESS_MS);
    }
  }

  function panWith(id: number, to: Point): void {
    const from = down.get(id);
    if (!from) return;
    const other = [...down].find(([otherId]) => otherId !== id)?.[1];
    if (editor.allows('pan'))
      editor.view.panBy(other ? minus(between(to, other), between(from, other)) : minus(to, from));
    if (other && editor.allows('zoom') && distance(from, other) > 0) {
      editor.view.zoomBy(distance(to, other) / distance(from, other), between(to, other));
    }
  }

  on('pointerdown', (event) => {
    const onControl =
      isFromField(event) || (event.target instanceof Element && event.target.closest('button'));
    if (onControl || event.button > MIDDLE_BUTTON) return;
    // This also keeps the browser from moving the focus later, away from a field that a gesture opens.
    event.preventDefault();
    canvas.focus({ preventScroll: true, focusVisible: false });
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    if (event.isPrimary) down.clear();
    const origin = screenPoint(canvas, event);
    down.set(event.pointerId, origin);
    editor.pointerAt.value = origin;

    if (down.size > 1 || ((event.button === MIDDLE_BUTTON || spaceHeld) && editor.allows('pan'))) {
      abandonPress();
      editor.setPanning(true);
    } else if (event.button === LEFT_BUTTON) {
      beginPress(event, origin);
    }
  });

  on('pointermove', (event) => {
    const screen = screenPoint(canvas, event);
    editor.pointerAt.value = screen;
    if (press?.id === event.pointerId) press.latest = event;
    if (isPanning()) panWith(event.pointerId, screen);
    else if (press ? press.id === event.pointerId : !editor.menu.peek())
      editor.send('pointerMove', read(event));
    if (down.has(event.pointerId)) down.set(event.pointerId, screen);
  });

  function release(event: PointerEvent): void {
    if (!down.delete(event.pointerId)) return;
    if (press?.id === event.pointerId && event.type === 'pointerup') {
      editor.send('pointerUp', read(event));
      press = undefined;
    }
    abandonPress();
    if (down.size === 0) editor.setPanning(false);
  }
  for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) on(type, release);

  // On Linux, the middle button would also paste the last selected text.
  for (const type of ['pointerup', 'auxclick'] as const) {
    on(type, (event) => {
      if (event.button === MIDDLE_BUTTON && !isFromField(event)) event.preventDefault();
    });
  }
  on('pointerleave', () => {
    editor.pointerAt.value = undefined;
    for (const extension of editor.extensions) extension.onHover?.(undefined, editor);
  });
  on('dblclick', (event) => {
    if (!isFromField(event)) editor.send('doubleClick', read(event));
  });
  on('contextmenu', (event) => {
    if (isFromField(event) || !editor.allows('menu')) return;
    event.preventDefault();
    const fromFinger = event instanceof PointerEvent && event.pointerType === 'touch';
    if (!fromFinger) openMenu(read(event));
  });

  const holdSpace = (held: boolean): void => {
    spaceHeld = held;
    canvas.toggleAttribute('data-grab', held && editor.allows('pan'));
  };
  for (const type of ['keydown', 'keyup'] as const) {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== ' ') return;
      holdSpace(type === 'keydown' && !isFromField(event));
      if (event.composedPath()[0] === canvas) event.preventDefault();
    };
    window.addEventListener(type, onKey, { signal });
  }
  window.addEventListener('blur', () => holdSpace(false), { signal });
  signal.addEventListener('abort', () => {
    abandonPress();
    editor.setPanning(false);
  });
}
