import { setImmediate } from 'node:timers/promises';
import { builtInNodes } from '../audio/nodes/index.ts';
import { fileOf } from '../src/face/files.ts';
import { createPatcher } from '../src/patcher/create-patcher.ts';

/** A patch as the app would save it: every node has a place, and the pictures are fresh. */
export async function redraw(text: string): Promise<string> {
  const patcher = createPatcher({ text, nodes: builtInNodes });
  const isDecoding = (): boolean =>
    [...patcher.patch.nodes.values()].some((node) => {
      const file = fileOf(node, patcher.files);
      return file && !file.samples && !file.problem;
    });
  while (isDecoding()) await setImmediate();
  return patcher.text();
}
