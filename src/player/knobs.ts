import { knob } from '../../audio/nodes/play/knob.ts';
import { readDocument, refuseNonPatch } from '../../graph/files/read-document.ts';
import { readPatch } from '../../graph/read-patch.ts';

export interface Knob {
  readonly id: string;
  readonly label: string;
  /** From 0 to 1. */
  readonly value: number;
}

/** The `knob` nodes at the top of a patch. It takes none of the engine to find them. */
export async function readKnobs(file: Blob): Promise<Knob[]> {
  const document = await readDocument(file);
  refuseNonPatch(document);
  return readPatch(document, [knob])
    .nodesIn(undefined)
    .filter(({ type, id }) => type && id)
    .map(({ id, label, params }) => ({ id, label, value: Number(params.value) }));
}
