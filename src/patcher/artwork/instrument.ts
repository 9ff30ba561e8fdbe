import { setParam } from '../../../graph/edits/wiring.ts';
import type { Instrument } from '../../perform/instrument.ts';
import type { Workbench } from '../workbench.ts';

/** The patcher as a panel plays it. What a panel sets is an edit, and one touch is one undo step. */
export function instrumentOf({ editor, patch, sound, files }: Workbench): Instrument {
  return {
    patch,
    files,
    watchEngine: (listener) => sound.engine.subscribe(listener),
    set: (param, value) => editor.edit((transaction) => setParam(transaction, patch, param, value), 'panel'),
    edit: (edit) => editor.edit(edit, 'panel'),
    send: (node, message) => sound.engine.peek()?.send(node, message),
    wake: () => void (sound.state.peek() === 'stopped' && sound.play()),
    release: () => editor.history.stopMerging(),
    pictureUrl: (href) =>
      editor.extensions.map((extension) => extension.resolveHref?.(href, editor)).find(Boolean),
  };
}
