import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Point } from '../../../graph/svg/geometry.ts';
import { type SvgElement, textContent } from '../../../graph/svg/tree.ts';
import { readRun, runsOf, type TextRun, writeRun } from '../artwork/text-runs.ts';
import type { Editor } from '../editor.ts';
import type { Gesture, Mode } from '../extension.ts';
import { isComposing } from '../input/keys.ts';
import { INK, insertNew, onScreen, placed } from './add.ts';

const FIELD = { width: 240, height: 36 };

function TextField({
  editor,
  run,
  at,
  onDone,
}: {
  editor: Editor;
  run: TextRun;
  at: Point;
  onDone(): void;
}): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  const { x, y } = editor.view.toScreen(at);
  const room = editor.view.size.value;
  const within = (value: number, most: number): number => Math.max(0, Math.min(value, most));
  return (
    <foreignObject
      {...FIELD}
      x={within(x - 4, room.width - FIELD.width)}
      y={within(y + 4, room.height - FIELD.height)}
    >
      <input
        ref={field}
        class="ink-text-field"
        aria-label="Text"
        defaultValue={readRun(run)}
        onInput={({ currentTarget }) =>
          editor.edit((transaction) => writeRun(transaction, run, currentTarget.value))
        }
        onKeyDown={(event) => {
          if (isComposing(event)) return;
          if (event.key === 'Enter') onDone();
          else if (event.key === 'Escape') editor.cancel();
        }}
        onBlur={onDone}
      />
    </foreignObject>
  );
}

function typing(editor: Editor, element: SvgElement, span: SvgElement): Gesture {
  const [run] = runsOf(span);
  const bounds = editor.boundsOf(element) ?? editor.view.visible.value;
  let open = true;
  function done(): void {
    if (!open) return;
    if (textContent(element).trim() === '') editor.edit((transaction) => transaction.remove(element));
    editor.finish();
  }
  editor.select([element]);
  return {
    spansClicks: true,
    pointerDown: done,
    pointerUp: () => {},
    overlay: () =>
      run && (
        <TextField
          editor={editor}
          run={run}
          at={{ x: bounds.x, y: bounds.y + bounds.height }}
          onDone={done}
        />
      ),
    exit() {
      open = false;
      editor.surface.peek()?.focus();
    },
  };
}

/** Types into a `<text>`, or into one `span` of it. Given a point, it makes the element first. */
export const editText: Mode<{ element: SvgElement; span?: SvgElement } | { point: Point }> = {
  name: 'edit-text',
  enter(editor, input) {
    if ('element' in input) return typing(editor, input.element, input.span ?? input.element);
    const look = { 'font-family': 'sans-serif', 'font-size': onScreen(editor, 20, 2), fill: INK };
    const element = insertNew(editor, 'text', { ...placed(editor, input.point), ...look }, 'Text');
    return typing(editor, element, element);
  },
};
