import { onTestFinished } from 'vitest';
import { type Extension, mountEditor } from '../../../src/editor/index.ts';

const claiming: Extension = {
  shapes: [{ matches: ({ attributes }) => attributes.class === 'claimed', claimed: true }],
};

/** An editor on the page for the length of a test. It leaves `class="claimed"` to an extension. */
export function mount(text: string) {
  const host = document.body.appendChild(document.createElement('div'));
  const { editor, unmount } = mountEditor(host, { text, extensions: [claiming] });
  onTestFinished(() => {
    unmount();
    host.remove();
  });
  return {
    editor,
    drawn: () => host.querySelector('.ink-picture > div')?.shadowRoot?.querySelector('svg svg') as Element,
  };
}
