import { NODE_MODULES } from '../../../audio/nodes/list.ts';
import { namedFiles } from '../../../graph/files/named-files.ts';
import type { App } from '../create-app.ts';
import { download, withExtension } from './disk.ts';

/** Downloads the patch as one HTML file that plays offline. */
export async function exportPage({ workspace, notices }: App): Promise<void> {
  const { patch, typeLoader } = workspace.patcher;
  const name = withExtension(workspace.home.peek()?.name ?? 'patch', 'html');
  await notices.run(
    { topic: 'export', doing: `Making "${name}"…`, failed: `"${name}" was not made.` },
    async () => {
      const [{ webPage }] = await Promise.all([import('./web-page.ts'), typeLoader.load()]);
      const custom = [...patch.nodes.values()].filter(
        ({ type }) => type && !Object.hasOwn(NODE_MODULES, type.type),
      );
      if (custom[0])
        throw new Error(`A page has only the built-in node types, and "${custom[0].spec.type}" is your own.`);
      const [linked] = namedFiles(patch, 'link');
      if (linked) throw new Error(`A page holds only embedded files, and "${linked.name}" is linked.`);
      download(
        new Blob([webPage(workspace.fileText(), patch.document, name.slice(0, -5))], { type: 'text/html' }),
        name,
      );
    },
  );
}
