import { effect, signal, untracked } from '@preact/signals';
import { ORIGIN, unionOf } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { boundsOfAll, pageOf } from '../artwork/geometry.ts';
import type { Camera, Editor } from '../editor.ts';
import { selectableIn } from '../selection.ts';

export type FitTarget = 'page' | 'all' | readonly SvgElement[];

const CLOSEST_ON_SELECTION = 4;

function fitNow(editor: Editor, target: FitTarget): void {
  const page = pageOf(editor);
  if (typeof target !== 'string') {
    const box = boundsOfAll(editor, target);
    if (box) editor.view.show(box, page ? undefined : CLOSEST_ON_SELECTION);
    return;
  }
  const box = page && target === 'page' ? page : unionOf([page, boundsOfAll(editor, selectableIn(editor))]);
  if (box) editor.view.show(box, page ? undefined : 1);
  else editor.view.camera.value = { ...ORIGIN, zoom: 1 };
}

/** Fitting needs the canvas's size, so a request waits for one. Moving the camera meanwhile drops it. */
export function createFitter(editor: Editor): { request(target: FitTarget): void; stop(): void } {
  const waiting = signal<{ target: FitTarget; camera: Camera }>();
  const stop = effect(() => {
    const request = waiting.value;
    const { width, height } = editor.view.size.value;
    if (!request || width === 0 || height === 0) return;
    waiting.value = undefined;
    untracked(() => {
      if (request.camera === editor.view.camera.value) editor.attempt(() => fitNow(editor, request.target));
    });
  });
  return {
    request(target) {
      waiting.value = { target, camera: editor.view.camera.peek() };
    },
    stop,
  };
}
