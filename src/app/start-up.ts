import { isPatchLink, isPerformLink } from '../../graph/files/links.ts';
import type { App } from './create-app.ts';
import { nameInAddress } from './files/opener.ts';
import firstPatch from './first-patch.svg?raw';
import { claimed } from './storage/claim.ts';
import { recall } from './storage/preferences.ts';

export const UNTITLED = 'untitled.svg';
export const SHARED = 'shared.svg';

/** What the command line, or whoever hosts the page, has put in a meta tag. */
export const pageSetting = (name: 'file' | 'nodes'): string | undefined =>
  document.querySelector<HTMLMetaElement>(`meta[name="inkpatch-${name}"]`)?.content;

/** Opens the first of: a link, this tab's unsaved work, the page's file, the last work, the first patch. */
export async function openAtStart(app: App): Promise<void> {
  const { opener, versions, workspace, autosave, notices } = app;
  addEventListener('hashchange', () => openLinkInAddress(app));
  if (await openLinkInAddress(app)) return;

  const [stored, isClaimed] = await Promise.all([versions.list().catch(() => []), claimed()]);
  const own = stored.find(({ work }) => work === recall('sessionStorage', 'work'));
  const file = pageSetting('file');
  const last = own ?? stored.find(({ work }) => !isClaimed(work));
  const resumesFile = file !== undefined && own?.unsaved && own.name === nameInAddress(file);
  // The user may have opened something while the autosaves were being read, so each step checks again.
  if (file && !resumesFile && (await opener.isEmpty())) await opener.fetch(file);
  if (last && (await opener.isEmpty())) await opener.restore(last, true);
  if ((await opener.isEmpty()) && (await opener.open(UNTITLED, firstPatch))) autosave.skip();
  if (workspace.unsaved.peek()) {
    notices.show({
      tone: 'brief',
      text: `Restored your unsaved changes to "${workspace.home.peek()?.name}".`,
    });
  }
}

async function openLinkInAddress({ opener, workspace }: App): Promise<boolean> {
  const link = location.href;
  if (!isPatchLink(link)) return false;
  const opened = await opener.open(SHARED, link);
  if (opened) workspace.patcher.performing.value = isPerformLink(link);
  // A reload should bring back the edits, and not the link's patch again.
  if (opened) history.replaceState(null, '', location.pathname);
  return opened;
}
