import { chooseFiles } from '../../editor/index.ts';
import type { Workbench } from '../workbench.ts';

/** Asks for a file, embeds it or links to it, and hands over the name by which a node refers to it. */
export function chooseFile(
  { editor, assets, links }: Workbench,
  kind: 'audio' | 'link',
  use: (name: string) => void,
): void {
  editor.attempt(async () => {
    const [file] = await chooseFiles(kind === 'audio' ? 'audio/*,.aif,.aiff' : 'audio/*,video/*');
    if (file) use(kind === 'audio' ? (await assets.add(file)).id : links.add(file));
  });
}
