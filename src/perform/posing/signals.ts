import type { Engine, GaugeReading, Reader } from '../../../audio/engine.ts';
import { groupBy } from '../../../common/collections.ts';
import type { Follower } from '../../../graph/artwork/panel.ts';
import type { Patch } from '../../../graph/patch.ts';
import { clamp } from '../../../graph/values/taper.ts';

/** A gate, or a sound that lights or swells a shape, counts by its recent peak. All else counts by its value. */
const followsPeak = ({ signal, effect }: Follower): boolean =>
  signal === 'gate' ||
  (signal === 'audio' && (effect === 'opacity' || effect === 'scale' || effect === 'color'));

/** Reads the signals that shapes follow, each once a frame however many shapes follow it. */
export class FollowedSignals {
  readonly #gauge: Reader<readonly (GaugeReading | undefined)[]>;
  readonly #indexes = new Map<Follower, number>();
  #readings: readonly (GaugeReading | undefined)[] | undefined;

  constructor(engine: Engine, patch: Patch, followers: readonly Follower[]) {
    const byOutput = groupBy(followers, (follower) => {
      const { node, port } = patch.resolve(follower);
      return `${node} ${port}`;
    });
    const outputs = [...byOutput.values()].map((group, index) => {
      for (const follower of group) this.#indexes.set(follower, index);
      return patch.resolve(group[0] as Follower);
    });
    this.#gauge = engine.gauge(outputs);
  }

  read(): void {
    this.#readings = this.#gauge.read();
  }

  /** Where the signal stands in the follower's span, from 0 to 1, once it is known. */
  shareOf(follower: Follower): number | undefined {
    const reading = this.#readings?.[this.#indexes.get(follower) ?? -1];
    const [from, to] = follower.span;
    return (
      reading &&
      clamp(((followsPeak(follower) ? reading.peak : reading.value) - from) / (to - from) || 0, 0, 1)
    );
  }

  release(): void {
    this.#gauge.release();
  }
}
