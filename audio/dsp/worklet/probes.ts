import { QUANTUM } from '../ir.ts';
import { PROBE_FRAMES } from './protocol.ts';

/** Quanta for which a probe goes on recording after it was last read. */
const PATIENCE = 400;

interface Probe {
  readonly address: number;
  readonly samples: Float32Array;
  patience: number;
}

/** Keeps more of a tap than the one quantum that the memory holds. */
export class Probes {
  readonly #probes: Probe[] = [];

  read(address: number, floats: Float32Array): Float32Array {
    let probe = this.#probes.find((known) => known.address === address);
    if (!probe) {
      probe = {
        address,
        samples: new Float32Array(PROBE_FRAMES).fill(floats[address / 4] ?? 0),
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

function record({ address, samples }: Probe, floats: Float32Array): void {
  samples.copyWithin(0, QUANTUM);
  for (let frame = 0; frame < QUANTUM; frame++) {
    samples[PROBE_FRAMES - QUANTUM + frame] = floats[address / 4 + frame] as number;
  }
}
