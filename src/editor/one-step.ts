import { batch } from '@preact/signals';
import type { Editor } from './editor.ts';

/** Makes one undo step of several edits, for work that must measure the result of one before the next. */
export function asOneStep(editor: Editor, work: () => void): void {
  batch(() => {
    if (editor.gesture.peek()) return work();

    editor.history.begin();
    try {
      work();
      editor.history.commit();
    } catch (error) {
      editor.history.cancel();
      throw error;
    }
  });
}
