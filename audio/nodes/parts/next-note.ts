import type { Value } from '../../dsp/value.ts';
import type { AnyDsp } from './envelopes.ts';

/** How long a velocity takes to move from 0 to 1. */
const RAMP_SECONDS = 0.003;

/**
 * A voice's gate and velocity, such that a new note does not make the last one's tail jump in level.
 * The velocity ramps there first and the gate waits for it, so a drum still reads the right one as it is hit.
 */
export function withoutClick(dsp: AnyDsp, gate: Value, velocity: Value): Record<'gate' | 'velocity', Value> {
  const [level, open] = [dsp.state(), dsp.state()];
  const target = dsp.hold(velocity, gate);
  const step = 1 / (RAMP_SECONDS * dsp.sampleRate);
  // A voice that has never played has no tail.
  const next = level.set(level.select(target.clamp(level.sub(step), level.add(step)), target));
  return { gate: open.set(open.or(next.eq(target)).select(gate, 0)), velocity: next };
}
