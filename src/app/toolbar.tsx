import type { JSX } from 'preact';
import { formatClock } from '../../graph/values/format-clock.ts';
import { formatKeys } from '../editor/index.ts';
import type { Playback } from '../patcher/play/sound.ts';
import type { App } from './create-app.ts';
import { ShareDialog } from './dialogs/links.tsx';
import { fileMenu, openFile } from './files/file-menu.ts';
import { save } from './files/saving.ts';
import { Button } from './ui/button.tsx';
import { MenuButton } from './ui/menu-button.tsx';

const tip = (label: string, keys: string): { label: string; title: string } => ({
  label,
  title: `${label} (${formatKeys(keys)})`,
});

export function Toolbar({ app }: { app: App }): JSX.Element {
  const { workspace, theme, dialog, showsSource } = app;
  const editor = workspace.editor.value;
  const name = workspace.home.value?.name ?? 'Inkpatch';
  const isPatch = !workspace.isDrawing.value;
  return (
    <header class="ink-app-toolbar">
      <div>
        <MenuButton label="File" icon="menu" iconOnly="cramped" groups={() => fileMenu(app)} />
        <Button {...tip('Open', 'Mod+O')} icon="open" iconOnly="narrow" onClick={() => openFile(app)} />
        <Button {...tip('Save', 'Mod+S')} icon="save" iconOnly="narrow" onClick={() => save(app, 'here')} />
        <hr />
        <Button
          {...tip('Undo', 'Mod+Z')}
          icon="undo"
          iconOnly="always"
          disabled={!editor.canUndo.value}
          onClick={() => editor.undo()}
        />
        <Button
          {...tip('Redo', 'Mod+Shift+Z')}
          icon="redo"
          iconOnly="always"
          disabled={!editor.canRedo.value}
          onClick={() => editor.redo()}
        />
        <hr />
        <h1 title={name}>{name}</h1>
        {workspace.unsaved.value && (
          <span class="ink-app-unsaved" role="img" aria-label="Unsaved changes" title="Unsaved changes" />
        )}
      </div>
      <div>{isPatch && <Transport app={app} />}</div>
      <div>
        {isPatch && <LoadMeter sound={workspace.patcher.sound} />}
        <Button
          label="Examples"
          icon="examples"
          onClick={async () => (dialog.value = (await import('./dialogs/gallery.tsx')).Gallery)}
        />
        <Button label="Share" icon="share" iconOnly="narrow" onClick={() => (dialog.value = ShareDialog)} />
        <Button
          label="Source"
          icon="source"
          iconOnly="narrow"
          aria-pressed={showsSource.value}
          onClick={() => (showsSource.value = !showsSource.value)}
        />
        <Button
          label="Dark theme"
          icon="moon"
          iconOnly="always"
          aria-pressed={theme.dark.value}
          onClick={theme.toggle}
        />
      </div>
    </header>
  );
}

function Transport({ app: { workspace, recorder } }: { app: App }): JSX.Element {
  const { patcher } = workspace;
  const isStopped = patcher.sound.state.value === 'stopped';
  const seconds = recorder.seconds.value;
  return (
    <>
      <Button
        {...tip('Play', 'Mod+Enter')}
        icon="play"
        look="primary"
        data-playing={!isStopped}
        onClick={() => patcher.play()}
      />
      <Button label="Stop" icon="stop" iconOnly="cramped" onClick={() => patcher.stop()} />
      <Button
        label={seconds === undefined ? 'Record' : formatClock(seconds)}
        aria-label="Record"
        title="Record what you hear to a WAV file"
        icon="record"
        iconOnly={seconds === undefined ? 'narrow' : undefined}
        aria-pressed={seconds !== undefined}
        data-recording={seconds !== undefined}
        onClick={() => recorder.toggle()}
      />
    </>
  );
}

const HIGH_LOAD = 80;

function LoadMeter({ sound }: { sound: Playback }): JSX.Element {
  const percent = Math.round(sound.load.value * 100);
  return (
    <div
      class="ink-app-load"
      style={{ '--ink-load': `${percent}%`, visibility: sound.engine.value ? 'visible' : 'hidden' }}
      title="How much of the audio thread's time the patch takes"
      data-high={percent >= HIGH_LOAD}
    >
      Load {percent}%
    </div>
  );
}
