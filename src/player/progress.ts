import type { NodeType, Progress } from '../../audio/node-type.ts';
import type { Patch } from '../../graph/patch.ts';

/** There is none unless the patch is a song. */
export const progressOf = (patch: Patch<NodeType>): Progress | undefined =>
  [...patch.nodes.values()].find(({ type }) => type?.progress)?.type?.progress?.(patch);

/** @throws {RangeError} if there is no song, or no such time. */
export function seekIn(progress: Progress | undefined, seconds: number): void {
  if (!progress) throw new RangeError('The patch has no song to seek in.');
  if (!(Number.isFinite(seconds) && seconds >= 0)) throw new RangeError(`Cannot seek to ${seconds} seconds.`);
  progress.seek(seconds);
}
