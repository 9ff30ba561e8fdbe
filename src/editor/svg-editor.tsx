import { type JSX, render } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Canvas } from './canvas/canvas.tsx';
import { HintBar, Notice, ToolBar, ZoomBar } from './chrome/bars.tsx';
import { ContextMenu } from './chrome/context-menu.tsx';
import { IconButton } from './chrome/icon.tsx';
import { EDITOR_STYLES } from './chrome/styles.ts';
import { createEditor, settingsFrom } from './create-editor.ts';
import type { Editor, EditorOptions } from './editor.ts';
import { handleKey } from './input/keys.ts';
import { PropertyPanel } from './panel/property-panel.tsx';

export interface SvgEditorProps extends EditorOptions {
  /** An editor from `createEditor`, to draw in place of one made from the options. It stays yours to dispose. */
  readonly editor?: Editor;
  /** Shows a button for each drawing tool. The default is true, unless you pass `editor`. */
  readonly tools?: boolean;
  /** Shows a button that opens the property panel. The default is true, unless you pass `editor`. */
  readonly panel?: boolean;
  /** Gets the text after every change, each step of a drag included. */
  onChange?(text: string): void;
  /** Runs once, when the document has been drawn and fitted. */
  onReady?(editor: Editor): void;
}

function PanelToggle({ editor }: { editor: Editor }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <div class="ink-bar ink-panel-bar">
        <IconButton icon="sliders" label="Properties" pressed={open} onClick={() => setOpen(!open)} />
      </div>
      {open && (
        <div class="ink-floating-panel">
          <PropertyPanel editor={editor} />
        </div>
      )}
    </>
  );
}

/** Keeps the `text` prop and `onChange` in step with the document, with no echo either way. */
function useText(editor: Editor, props: SvgEditorProps): void {
  const latest = useRef(props);
  latest.current = props;
  const known = useRef<string>(undefined);

  useLayoutEffect(() => {
    const { text } = props;
    if (text === undefined || text === known.current) return;
    editor.attempt(() => {
      editor.load(text, { keepHistory: known.current !== undefined });
      known.current = text;
    });
  }, [editor, props.text]);

  useLayoutEffect(() => {
    let queued = false;
    const report = (): void => {
      queued = false;
      const text = editor.text();
      if (text === known.current) return;
      known.current = text;
      latest.current.onChange?.(text);
    };
    return editor.document.subscribe(() => {
      if (queued || !latest.current.onChange) return;
      queued = true;
      queueMicrotask(report);
    });
  }, [editor]);
}

function Frame({ editor, props }: { editor: Editor; props: SvgEditorProps }): JSX.Element {
  const { tools = !props.editor, panel = !props.editor } = props;
  useText(editor, props);
  useLayoutEffect(() => {
    props.onReady?.(editor);
  }, [editor]);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: keys bubble here from the canvas and the buttons
    <div class="ink-editor" onKeyDown={(event) => handleKey(editor, event)}>
      <style>{EDITOR_STYLES}</style>
      <Canvas editor={editor} />
      {tools && <ToolBar editor={editor} />}
      <ZoomBar editor={editor} />
      {panel && <PanelToggle editor={editor} />}
      <HintBar editor={editor} />
      <Notice editor={editor} />
      <ContextMenu editor={editor} />
    </div>
  );
}

function OwnEditor(props: SvgEditorProps): JSX.Element {
  const [editor] = useState(() => createEditor({ ...props, text: undefined }));
  const settings = settingsFrom(props);
  useLayoutEffect(() => editor.configure(settings), [JSON.stringify(settings)]);
  useLayoutEffect(() => editor.dispose, []);
  return <Frame editor={editor} props={props} />;
}

/** The editor's canvas. It fills its parent, which should have a height. */
export function SvgEditor(props: SvgEditorProps): JSX.Element {
  const { editor } = props;
  return editor ? <Frame key={editor} editor={editor} props={props} /> : <OwnEditor {...props} />;
}

export interface MountedEditor {
  readonly editor: Editor;
  /** Empties the element and frees all that the editor held. */
  unmount(): void;
}

/** Puts an editor into `element`, for a page that does not use preact. */
export function mountEditor(element: Element, options: SvgEditorProps = {}): MountedEditor {
  const editor = options.editor ?? createEditor({ ...options, text: undefined });
  render(<SvgEditor tools panel {...options} editor={editor} />, element);
  return {
    editor,
    unmount() {
      render(null, element);
      if (!options.editor) editor.dispose();
    },
  };
}
