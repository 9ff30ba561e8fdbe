import { knob } from '../../audio/nodes/play/knob.ts';
import { linkedElements, portsIn } from '../../graph/artwork/panel.ts';
import { readDocument, refuseNonPatch } from '../../graph/files/read-document.ts';
import { typeNamesIn } from '../../graph/node.ts';
import { readPatch } from '../../graph/read-patch.ts';

export interface Knob {
  readonly id: string;
  readonly label: string;
  /** From 0 to 1. */
  readonly value: number;
}

export interface Knobs {
  /** The `knob` nodes at the top of the patch, less those that a drawn control sets. */
  readonly knobs: Knob[];
  readonly hasPanel: boolean;
  readonly isSong: boolean;
}

/** What an element needs to know of a patch before it plays. It takes none of the engine to find it. */
export async function readKnobs(file: Blob): Promise<Knobs> {
  const document = await readDocument(file);
  refuseNonPatch(document);
  const shapes = linkedElements(document.root, true);
  const drawn = shapes.flatMap(({ attributes }) => portsIn(attributes['data-control']));
  const knobs = readPatch(document, [knob])
    .nodesIn(undefined)
    .filter(({ type, id }) => type && id && !drawn.some(({ node, port }) => node === id && port === 'value'))
    .map(({ id, label, params }) => ({ id, label, value: Number(params.value) }));
  return { knobs, hasPanel: shapes.length > 0, isSong: new Set(typeNamesIn(document)).has('song') };
}
