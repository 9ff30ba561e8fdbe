import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { inflate, ORIGIN } from '../../../graph/svg/geometry.ts';
import { pageOf } from '../artwork/geometry.ts';
import { styleOf } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';
import { screenBox } from './screen-box.ts';

const MIN_GRID_PIXELS = 8;

function Page({ editor }: { editor: Editor }): JSX.Element | null {
  const page = useComputed(() => {
    const box = editor.revision.value ? pageOf(editor) : undefined;
    // A browser paints the root's background, but not that of the nested element that mirrors it.
    return box && { box, color: styleOf(editor, editor.document.root, 'background-color') ?? 'none' };
  }).value;
  if (!page) return null;
  const box = screenBox(editor.view, page.box);
  return (
    <svg class="ink-layer" aria-hidden="true">
      <rect class="ink-page-edge" {...inflate(box, 1)} />
      <rect class="ink-page" {...box} />
      <rect {...box} fill={page.color} />
    </svg>
  );
}

function Grid({ editor }: { editor: Editor }): JSX.Element | null {
  const { snap } = editor.settings.value;
  const step = snap > 0 ? snap * editor.view.camera.value.zoom : 0;
  if (step < MIN_GRID_PIXELS) return null;
  const { x, y } = editor.view.toScreen(ORIGIN);
  const backgroundPosition = `${(x % step) - step / 2}px ${(y % step) - step / 2}px`;
  return (
    <div class="ink-layer ink-grid" style={{ backgroundSize: `${step}px ${step}px`, backgroundPosition }} />
  );
}

export const Backdrop = ({ editor }: { editor: Editor }): JSX.Element => (
  <>
    <Page editor={editor} />
    <Grid editor={editor} />
  </>
);
