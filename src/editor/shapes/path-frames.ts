import { formatPath, parsePath, withoutShorthands } from '../../../graph/svg/shapes/path-data.ts';
import { framesOf, frameValues } from '../../../graph/svg/style/animation.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Anchor } from '../extension.ts';
import { pathAnchors } from './path.ts';

const commandsOf = (d: string | undefined): string | undefined =>
  parsePath(d)
    ?.map(({ command }) => command)
    .join('');

/** The handles of one frame of a path's animation. Browsers only tween between like commands, so a point that comes or goes does so in every frame. */
export function frameAnchors(path: SvgElement, animation: SvgElement, frame: number): Anchor[] {
  const frames = framesOf(animation, path.attributes.d).map(withoutShorthands);
  const setFrames = (transaction: Transaction, next: readonly string[]): void => {
    transaction.set(animation, frameValues(animation, next));
    // For viewers that do not animate.
    if (next[0] !== frames[0]) transaction.set(path, { d: next[0] });
  };
  return pathAnchors(
    frames[frame],
    (transaction, d) => setFrames(transaction, frames.with(frame, d)),
    (transaction, change) =>
      setFrames(
        transaction,
        frames.map((d) =>
          commandsOf(d) === commandsOf(frames[frame]) ? formatPath(change(parsePath(d) ?? [])) : d,
        ),
      ),
  );
}
