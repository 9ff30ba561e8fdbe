import type { Engine, ProbeReading, Reader } from '../../audio/engine.ts';
import type { Follower } from '../../graph/artwork/panel.ts';
import type { Patch } from '../../graph/patch.ts';
import { clamp } from '../../graph/values/taper.ts';

/** A little more than one screen frame, so that no short trigger falls between two. */
const RECENT_SAMPLES = 1024;

function peakOf(samples: Float32Array): number {
  let peak = 0;
  for (let at = samples.length - RECENT_SAMPLES; at < samples.length; at++)
    peak = Math.max(peak, Math.abs(samples[at] ?? 0));
  return peak;
}

/** A gate, or a sound that lights or swells a shape, counts by its recent peak. All else counts by its value. */
const followsPeak = ({ signal, effect }: Follower): boolean =>
  signal === 'gate' || (signal === 'audio' && ['opacity', 'scale', 'color'].includes(effect));

interface Source {
  readonly probe: Reader<ProbeReading>;
  value?: number;
  peak?: number;
}

/** Reads the signals that shapes follow, each once a frame however many shapes follow it. */
export class FollowedSignals {
  readonly #sources = new Map<string, Source>();
  readonly #sourceOf = new Map<Follower, Source>();

  constructor(engine: Engine, patch: Patch, followers: readonly Follower[]) {
    for (const follower of followers) {
      const { node, port } = patch.resolve(follower);
      const source = this.#sources.get(`${node} ${port}`) ?? { probe: engine.probe(node, port) };
      this.#sources.set(`${node} ${port}`, source);
      this.#sourceOf.set(follower, source);
    }
  }

  read(): void {
    for (const source of this.#sources.values()) {
      const reading = source.probe.read();
      source.value = reading?.value;
      source.peak = reading && peakOf(reading.samples);
    }
  }

  /** Where the signal stands in the follower's span, from 0 to 1, once it is known. */
  shareOf(follower: Follower): number | undefined {
    const value = this.#sourceOf.get(follower)?.[followsPeak(follower) ? 'peak' : 'value'];
    const [from, to] = follower.span;
    return value === undefined ? undefined : clamp((value - from) / (to - from) || 0, 0, 1);
  }

  release(): void {
    for (const { probe } of this.#sources.values()) probe.release();
  }
}
