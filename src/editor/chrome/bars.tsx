import { useComputed, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { cancel } from '../commands/edit.ts';
import type { Editor } from '../editor.ts';
import type { MenuItem } from '../extension.ts';
import { IconButton, isIconName } from './icon.tsx';
import { offered } from './menu-items.ts';

interface Props {
  readonly editor: Editor;
}

const NOTICE_MS = 7000;

/** Runs an item from a button, and hands the keys back to the canvas. */
function press(editor: Editor, item: MenuItem): void {
  editor.surface.peek()?.focus();
  editor.attempt(() => item.run?.(editor.context()));
}

/** Keeps what has been drawn so far, as Enter would. What is too little to keep is dropped. */
function putToolDown(editor: Editor): void {
  const context = editor.context();
  const ending = editor.gesture
    .peek()
    ?.commands?.find(({ keys, when }) => keys?.includes('Enter') && (when?.(context) ?? true));
  if (ending) press(editor, ending);
  editor.cancel();
}

export function ZoomBar({ editor }: Props): JSX.Element | null {
  const percent = useComputed(
    () => `${Number((editor.view.camera.value.zoom * 100).toPrecision(3)).toFixed()}%`,
  );
  if (!editor.allows('zoom')) return null;
  return (
    <div class="ink-bar ink-zoom-bar">
      <IconButton icon="minus" label="Zoom out" onClick={() => editor.run('zoom-out')} />
      <button
        type="button"
        class="ink-button ink-zoom-level"
        title="Zoom to 100%"
        onClick={() => editor.run('zoom-reset')}
      >
        {percent}
      </button>
      <IconButton icon="plus" label="Zoom in" onClick={() => editor.run('zoom-in')} />
      <IconButton icon="fit" label="Fit to view" onClick={() => editor.run('fit')} />
    </div>
  );
}

/** A button for each built-in way to add a shape that the host has kept. */
export function ToolBar({ editor }: Props): JSX.Element | null {
  const chosen = useSignal<MenuItem>();
  const isDrawing = editor.mode.value === 'add';
  useSignalEffect(() => {
    if (editor.mode.value === 'none') chosen.value = undefined;
  });
  const addItems = offered(
    editor.extensions.flatMap((extension) => extension.addItems ?? []),
    editor.context(),
  );
  const tools = editor.commands.filter((command) => addItems.includes(command));
  if (tools.length === 0) return null;
  return (
    <div class="ink-bar ink-tool-bar">
      <IconButton
        icon="select"
        label="Select"
        pressed={!isDrawing}
        onClick={() => {
          putToolDown(editor);
          editor.surface.peek()?.focus();
        }}
      />
      {tools.map(
        (tool) =>
          isIconName(tool.id) && (
            <IconButton
              key={tool.id}
              icon={tool.id}
              label={tool.label}
              pressed={isDrawing && chosen.value === tool}
              onClick={() => {
                putToolDown(editor);
                press(editor, tool);
                chosen.value = tool;
              }}
            />
          ),
      )}
    </div>
  );
}

/** What to do next in a gesture, with its commands as buttons, since a finger has no keys. */
export function HintBar({ editor }: Props): JSX.Element | null {
  const gesture = editor.gesture.value;
  if (!gesture?.hint) return null;
  const context = editor.context();
  return (
    <div class="ink-bar ink-hint-bar">
      <span role="status">{gesture.hint}</span>
      {[...(gesture.commands ?? []), cancel].map((command) => (
        <button
          key={command.id}
          type="button"
          class="ink-button"
          disabled={command.when?.(context) === false}
          onClick={() => press(editor, command)}
        >
          {command.label}
        </button>
      ))}
    </div>
  );
}

export function Notice({ editor }: Props): JSX.Element {
  useSignalEffect(() => {
    if (!editor.notice.value) return undefined;
    const timer = setTimeout(() => {
      editor.notice.value = undefined;
    }, NOTICE_MS);
    return () => clearTimeout(timer);
  });
  return (
    <div aria-live="polite">
      {editor.notice.value && <p class="ink-bar ink-notice">{editor.notice.value}</p>}
    </div>
  );
}
