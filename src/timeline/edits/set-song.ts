import { setParam } from '../../../graph/edits/wiring.ts';
import type { ParamValues } from '../../../graph/node-spec.ts';
import type { Metre } from '../../../graph/song/marks.ts';
import { asOneStep } from '../../editor/index.ts';
import type { ItemKinds } from '../strips.ts';
import type { Timeline } from '../timeline.ts';
import { writeStrips } from './items.ts';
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

/** Alters the change that is in force at the playhead. Returns false if none has come yet. */
function alterChange<Kind extends 'tempo' | 'metre'>(
  timeline: Timeline,
  kind: Kind,
  values: Omit<ItemKinds[Kind], 'at'>,
  mergeKey?: string,
): boolean {
  const strip = timeline.marks.peek().find((each) => each.kind === kind);
  const change = strip?.items.findLast(({ at }) => at <= Math.max(0, timeline.transport.position.peek()));
  if (!strip || !change) return false;
  writeStrips(
    timeline,
    [[strip, strip.items.map((item) => (item === change ? { ...item, ...values } : item))]],
    mergeKey,
  );
  return true;
}

export function setTempo(timeline: Timeline, tempo: number, mergeKey?: string): void {
  if (!alterChange(timeline, 'tempo', { tempo }, mergeKey)) setSong(timeline, { tempo }, mergeKey);
}

export function setMetre(timeline: Timeline, metre: Metre): void {
  if (!alterChange(timeline, 'metre', metre)) setSong(timeline, { metre: `${metre.count}/${metre.unit}` });
}
