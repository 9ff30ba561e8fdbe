import { QUANTUM } from '../memory-map.ts';
import { strideOf, voiceStart } from '../runner/buffers.ts';
import { PROBE_FRAMES } from './protocol.ts';

/** Quanta for which a probe goes on recording after it was last read. */
const PATIENCE = 400;

interface Probe {
  readonly start: number;
  readonly stride: number;
  readonly samples: Float32Array;
  patience: number;
}

/** Keeps more of a signal's first voice than the one quantum that its buffer holds. */
export class Probes {
  readonly #probes: Probe[] = [];

  read(buffer: number, voices: number, floats: Float32Array): Float32Array {
    const [start, stride] = [voiceStart(buffer, 0), strideOf(voices > 1)];
    let probe = this.#probes.find((known) => known.start === start && known.stride === stride);
    if (!probe) {
      probe = {
        start,
        stride,
        samples: new Float32Array(PROBE_FRAMES).fill(floats[start] ?? 0),
        patience: 0,
      };
      this.#probes.push(probe);
      record(probe, floats);
    }
    probe.patience = PATIENCE;
    return probe.samples.slice();
  }

  record(floats: Float32Array): void {
    for (let i = this.#probes.length - 1; i >= 0; i--) {
      const probe = this.#probes[i] as Probe;
      if (probe.patience-- > 0) record(probe, floats);
      else this.#probes.splice(i, 1);
    }
  }
}

function record({ start, stride, samples }: Probe, floats: Float32Array): void {
  samples.copyWithin(0, QUANTUM);
  for (let frame = 0; frame < QUANTUM; frame++)
    samples[PROBE_FRAMES - QUANTUM + frame] = floats[start + frame * stride] as number;
}
