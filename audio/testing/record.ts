import { readPatch } from '../../graph/read-patch.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import type { AudioHost, Services } from '../host.ts';
import type { NodeType, Status } from '../node-type.ts';
import { builtInNodes } from '../nodes/index.ts';
import { type RenderOptions, renderOffline } from '../render.ts';
import { type Sketch, sketch } from './sketch.ts';
import { Recording } from './take.ts';

export interface RecordOptions extends Partial<Pick<RenderOptions, 'seconds' | 'sampleRate' | 'messages'>> {
  /** Beside the built-in types. */
  readonly types?: readonly NodeType[];
  readonly services?: Services;
}

/** The browser's own Web Audio where there is one, else Node's. */
async function localHost(): Promise<AudioHost> {
  if ('OfflineAudioContext' in globalThis) return (await import('../hosts/native.ts')).nativeHost;
  return (await import('../hosts/node.ts')).nodeHost;
}

/**
 * Renders a sketch or the text of a patch, by default for half a second at 48 kHz. What is beyond ±1 is clipped.
 * @throws if the patch has a fault.
 */
export async function record(source: Sketch | string, options: RecordOptions = {}): Promise<Recording> {
  const { types = [], services, ...timing } = options;
  const patch = readPatch(parseSvg(typeof source === 'string' ? source : sketch(source)), [
    ...builtInNodes,
    ...types,
  ]);
  if (patch.faults.length > 0) throw new Error(patch.faults.map(({ message }) => message).join('\n'));
  const statuses = new Map<string, Status>();
  const host = { ...(await localHost()), ...services };
  const onStatus = (id: string, status: Status): void => void statuses.set(id, status);
  return new Recording(await renderOffline(patch, { seconds: 0.5, ...timing, host, onStatus }), statuses);
}
