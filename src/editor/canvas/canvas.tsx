import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { listenToClipboard } from '../clipboard/system.ts';
import type { Editor } from '../editor.ts';
import { Backdrop } from './backdrop.tsx';
import { Overlay } from './overlay.tsx';
import { showPicture } from './picture.ts';
import { listenToPointers } from './pointers.ts';
import { listenToWheel } from './wheel.ts';

function attach(editor: Editor, canvas: HTMLElement, host: HTMLElement): () => void {
  const picture = showPicture(editor, host, () => canvas.focus({ preventScroll: true }));
  const listening = new AbortController();
  listenToPointers(editor, canvas, picture, listening.signal);
  listenToWheel(editor, canvas, listening.signal);
  listenToClipboard(editor, canvas, listening.signal);

  editor.view.size.value = { width: canvas.clientWidth, height: canvas.clientHeight };
  const resizes = new ResizeObserver(([entry]) => {
    if (entry) editor.view.size.value = { width: entry.contentRect.width, height: entry.contentRect.height };
  });
  resizes.observe(canvas);

  // Set by hand, so that a change of mode does not draw the layers again.
  const modes = editor.extensions.flatMap((extension) => extension.modes ?? []);
  const stopShowingMode = editor.mode.subscribe((name) => {
    canvas.dataset.mode = name;
    canvas.style.cursor = modes.find((mode) => mode.name === name)?.cursor ?? '';
  });

  return () => {
    listening.abort();
    resizes.disconnect();
    stopShowingMode();
    picture.remove();
    editor.view.size.value = { width: 0, height: 0 };
  };
}

/** From back to front: the page, the document's picture, the extensions' layers and the selection. */
export function Canvas({ editor }: { editor: Editor }): JSX.Element {
  const canvas = useRef<HTMLDivElement>(null);
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => (canvas.current && host.current ? attach(editor, canvas.current, host.current) : undefined),
    [editor],
  );

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes the focus, for its keys
    <div class="ink-canvas" ref={canvas} role="application" aria-label="Canvas" tabIndex={0}>
      <Backdrop editor={editor} />
      <div class="ink-picture" aria-hidden="true">
        <div ref={host} />
      </div>
      {editor.extensions
        .flatMap((extension) => extension.layers ?? [])
        .map((Layer, index) => (
          <div class="ink-layer" key={index}>
            <Layer editor={editor} />
          </div>
        ))}
      <Overlay editor={editor} />
    </div>
  );
}
