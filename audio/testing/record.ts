import { readPatch } from '../../graph/read-patch.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import type { Services } from '../host.ts';
import type { NodeType, Status } from '../node-type.ts';
import { loadTypesOf } from '../nodes/load.ts';
import { type OfflineOptions, renderOffline } from '../render/render.ts';
import { type Sketch, sketch } from './sketch.ts';
import { Recording } from './take.ts';

export interface RecordOptions extends Partial<Pick<OfflineOptions, 'seconds' | 'sampleRate' | 'messages'>> {
  /** Beside the built-in types. */
  readonly types?: readonly NodeType[];
  readonly services?: Services;
}

/**
 * Renders a sketch or the text of a patch, by default for half a second at 48 kHz. What is beyond ±1 is clipped.
 * @throws if the patch has a fault.
 */
export async function record(source: Sketch | string, options: RecordOptions = {}): Promise<Recording> {
  const { types = [], services, ...timing } = options;
  const document = parseSvg(typeof source === 'string' ? source : sketch(source));
  const patch = readPatch(document, await loadTypesOf(document, types));
  if (patch.faults.length > 0) throw new Error(patch.faults.map(({ message }) => message).join('\n'));
  const statuses = new Map<string, Status>();
  const onStatus = (id: string, status: Status): void => void statuses.set(id, status);
  return new Recording(
    await renderOffline(patch, { seconds: 0.5, ...timing, host: services, onStatus }),
    statuses,
  );
}
