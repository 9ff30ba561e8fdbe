import { setParam } from '../../../graph/edits/wiring.ts';
import type { ParamValues } from '../../../graph/node-spec.ts';
import { asOneStep } from '../../editor/index.ts';
import type { Timeline } from '../timeline.ts';
import { ensureSong } from './nodes.ts';

/** Sets parameters of the song, which is added if there is none. */
export function setSong({ bench }: Timeline, values: ParamValues, mergeKey?: string): void {
  const { editor, patch } = bench;
  const write = (): void => {
    const { id } = ensureSong(bench);
    editor.edit((transaction) => {
      for (const [port, value] of Object.entries(values))
        setParam(transaction, patch, { node: id, port }, value);
    }, mergeKey);
  };
  if (mergeKey) write();
  else asOneStep(editor, write);
}
