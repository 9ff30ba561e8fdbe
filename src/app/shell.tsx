import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { SourcePane, SvgEditor } from '../editor/index.ts';
import { PatcherView } from '../patcher/patcher-view.tsx';
import { sourceProps } from '../patcher/text/source-props.ts';
import type { App } from './create-app.ts';
import { droppedFiles } from './files/disk.ts';
import { takeFiles } from './files/dropped-files.ts';
import { handlePaste, handleShortcut } from './shortcuts.ts';
import { Toolbar } from './toolbar.tsx';
import { NoticeList } from './ui/notice-list.tsx';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

export function Shell({ app }: { app: App }): JSX.Element {
  const { workspace, dialog, showsSource } = app;
  const stage = useRef<HTMLDivElement>(null);
  const isDropping = useSignal(false);

  useLayoutEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const onDrag = (event: DragEvent): void => {
      if (!carriesFiles(event)) return;
      // Left to itself, the browser would leave the app to show the file.
      event.preventDefault();
      isDropping.value = event.type === 'dragover';
    };
    const onDrop = async (event: DragEvent): Promise<void> => {
      // A lane of the timeline may have taken the files already.
      if (!event.dataTransfer || !carriesFiles(event) || event.defaultPrevented) return;
      const corner = stage.current?.getBoundingClientRect();
      const isOnStage = corner && stage.current?.contains(event.target as Node);
      const screen = isOnStage && { x: event.clientX - corner.x, y: event.clientY - corner.y };
      const point = screen ? workspace.editor.peek().view.toDocument(screen) : undefined;
      await takeFiles(app, await droppedFiles(event.dataTransfer), point);
    };
    addEventListener('drop', onDrop, options);
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, options);
    addEventListener('keydown', (event) => handleShortcut(app, event), options);
    addEventListener('paste', (event) => handlePaste(app, event), options);
    return () => listening.abort();
  }, []);

  const { patcher, drawing } = workspace;
  const isDrawing = workspace.isDrawing.value;
  const OpenDialog = dialog.value;
  return (
    <>
      <Toolbar app={app} />
      <main class="ink-app-main">
        <div class="ink-app-stage" ref={stage} data-dropping={isDropping.value}>
          {isDrawing ? <SvgEditor editor={drawing} tools panel /> : <PatcherView patcher={patcher} />}
          <NoticeList notices={app.notices} />
        </div>
        {showsSource.value && (
          <div class="ink-app-source">
            {isDrawing ? <SourcePane editor={drawing} /> : <SourcePane {...sourceProps(patcher)} />}
          </div>
        )}
      </main>
      {OpenDialog && <OpenDialog app={app} close={() => (dialog.value = undefined)} />}
    </>
  );
}
