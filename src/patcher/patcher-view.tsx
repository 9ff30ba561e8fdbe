import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { handleKey, SvgEditor } from '../editor/index.ts';
import { screenFaceStyle } from '../face/theme.ts';
import artworkStyle from './artwork/artwork.css?inline';
import { PerformView } from './artwork/perform-view.tsx';
import canvasStyle from './canvas/canvas.css?inline';
import { CableTip } from './panels/cable-tip.tsx';
import inspectorStyle from './panels/inspector.css?inline';
import { Inspector } from './panels/inspector.tsx';
import panelStyle from './panels/panels.css?inline';
import { Popups } from './panels/popups.tsx';
import { Breadcrumb, EmptyHint, TopBar } from './panels/top-bar.tsx';
import { listenToComputerKeys } from './play/computer-keys.ts';
import programStyle from './text/program.css?inline';
import type { Workbench } from './workbench.ts';

/** Narrower than this, the inspector starts out closed. */
const ROOM_FOR_INSPECTOR = 900;

/** The canvas and its panels, for a patcher that someone else made and will dispose. */
export function PatcherView({
  patcher,
  playButton = false,
}: {
  patcher: Workbench;
  playButton?: boolean;
}): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const inspecting = useSignal((globalThis.innerWidth ?? 0) >= ROOM_FOR_INSPECTOR);
  useLayoutEffect(() => (root.current ? listenToComputerKeys(patcher, root.current) : undefined), [patcher]);

  useLayoutEffect(() => patcher.timeline.follow(), [patcher]);
  const Timeline = patcher.timeline.isShown.value && patcher.timeline.feature.value?.Pane;

  const passKey = (event: KeyboardEvent): void => {
    if (!patcher.popup.peek()) handleKey(patcher.editor, event);
  };

  const style = (
    <style>
      {screenFaceStyle() + canvasStyle + panelStyle + inspectorStyle + artworkStyle + programStyle}
    </style>
  );
  if (patcher.performing.value) {
    return (
      <div class="ink-patcher" ref={root}>
        {style}
        <PerformView bench={patcher} playButton={playButton} />
      </div>
    );
  }
  return (
    <div class="ink-patcher" ref={root}>
      {style}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: keys bubble here from the buttons */}
      <div class="ink-desk" onKeyDown={passKey}>
        <TopBar bench={patcher} inspecting={inspecting} playButton={playButton} />
        <SvgEditor editor={patcher.editor} />
        <Breadcrumb bench={patcher} />
        <EmptyHint bench={patcher} />
        <CableTip bench={patcher} />
        <Popups bench={patcher} />
      </div>
      {inspecting.value && <Inspector bench={patcher} />}
      {Timeline && <Timeline />}
    </div>
  );
}
