import type { DataFile } from '../../../graph/node-spec.ts';
import { chooseFiles } from '../../editor/index.ts';
import type { Workbench } from '../workbench.ts';

const ACCEPTED = { audio: 'audio/*,.aif,.aiff', link: 'audio/*,video/*' };

/** Asks for a file, embeds it or links to it, and hands over the name by which a node refers to it. */
export function chooseFile(
  { editor, assets, links }: Workbench,
  kind: 'audio' | 'link' | DataFile,
  use: (name: string) => void,
): void {
  editor.attempt(async () => {
    const [file] = await chooseFiles(typeof kind === 'string' ? ACCEPTED[kind] : String(kind.extensions));
    if (file) use(kind === 'link' ? links.add(file) : (await assets.add(file)).id);
  });
}
