import type { Workbench } from '../workbench.ts';

/** Asks for a file, embeds it or links to it, and hands over the name by which a node refers to it. */
export function chooseFile(
  { editor, assets, links }: Workbench,
  kind: 'audio' | 'link',
  use: (name: string) => void,
): void {
  const accept = kind === 'audio' ? 'audio/*,.aif,.aiff' : 'audio/*,video/*';
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    if (file)
      editor.attempt(async () => use(kind === 'audio' ? (await assets.add(file)).id : links.add(file)));
  });
  input.click();
}
