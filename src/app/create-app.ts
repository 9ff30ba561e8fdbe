import { effect, type Signal, signal } from '@preact/signals';
import type { ComponentType } from 'preact';
import type { NodeType } from '../../audio/define-node.ts';
import { Opener, type OpenerParts } from './files/opener.ts';
import { Recorder } from './files/recorder.ts';
import { AppLibrary } from './library/app-library.ts';
import { watchDocument } from './notices/advisories.ts';
import { watchDropouts } from './notices/dropouts.ts';
import { Notices } from './notices/notices.ts';
import { Autosave } from './storage/autosave.ts';
import { connect } from './storage/database.ts';
import { RecentFiles } from './storage/recent-files.ts';
import { Takes } from './storage/takes.ts';
import { Versions } from './storage/versions.ts';
import { createTheme, type Theme } from './ui/theme.ts';
import { Workspace } from './workspace.ts';

/** All that the shell holds. It lives as long as the page. */
export interface App extends OpenerParts {
  readonly library: AppLibrary;
  readonly opener: Opener;
  readonly recorder: Recorder;
  readonly theme: Theme;
  readonly showsSource: Signal<boolean>;
  readonly dialog: Signal<ComponentType<AppDialogProps> | undefined>;
}

export interface AppDialogProps {
  readonly app: App;
  close(): void;
}

export function createApp(nodes: readonly NodeType[]): App {
  const connection = connect();
  const notices = new Notices();
  const versions = new Versions(connection);
  const library = new AppLibrary();
  const workspace = new Workspace(nodes, library);
  const autosave = new Autosave(workspace, versions, notices);
  const parts = { workspace, notices, versions, autosave, recent: new RecentFiles(connection) };

  watchDocument(workspace, notices);
  watchDropouts(workspace, notices);
  effect(() => {
    const name = workspace.home.value?.name;
    document.title =
      name === undefined ? 'Inkpatch' : `${workspace.unsaved.value ? '• ' : ''}${name} – Inkpatch`;
  });

  return {
    ...parts,
    library,
    opener: new Opener(parts),
    recorder: new Recorder(workspace, new Takes(connection), notices),
    theme: createTheme(),
    showsSource: signal(false),
    dialog: signal(undefined),
  };
}
