import { ComplexValue } from '../../dsp/tools/complex.ts';
import type { FilterDsp } from '../../dsp/tools/in-steps.ts';
import type { FrameSize, SpectralFrames } from '../../dsp/tools/spectral.ts';
import type { Operand, Value } from '../../dsp/value.ts';
import type { AnyDsp } from './envelopes.ts';

/** Long enough to tell the harmonics of a bass note apart: 43 ms at 48 kHz. */
export const frameSizeAt = (sampleRate: number): FrameSize => (sampleRate > 64_000 ? 8192 : 2048);

/** A frequency whose power grows by more than this in one hop is a new sound, and keeps its own phase. */
const ONSET = 4;

/** The sum over a bin and its two neighbours, given the value in the bin above. */
function withNeighbours(perBin: FilterDsp, above: Value): Value {
  const here = perBin.previous(above);
  return above.add(here).add(perBin.previous(here));
}

/**
 * Joins frames that are read from anywhere in a sound, at any pace, so that each partial carries on in phase.
 * `read` gives the channels at an index of the frame. The frame a hop further back shows how each phase
 * moves, and a bin is turned as its neighbours are, which keeps a partial's bins together (phase locking).
 * While `isFresh` holds, the frames are left as they are.
 */
export function phaseVocoder(
  dsp: AnyDsp,
  frames: SpectralFrames,
  channels: readonly ((index: Value) => Value)[],
  isFresh: Operand = 0,
): Value[] {
  const spectra = channels.map((read) => frames.analyse(read));
  const earlier = frames.analyse((index) => dsp.sum(channels.map((read) => read(index.sub(frames.hop)))));
  const played = frames.memory();
  const total = (values: readonly ComplexValue[]): ComplexValue =>
    values.reduce((sum, value) => sum.add(value));

  return frames.synthesize((bin, perBin) => {
    const above = bin.add(1);
    const next = spectra.map((spectrum) => spectrum.at(above));
    const lead = played.at(above).mul(earlier.at(above).conjugate());
    const agreed = new ComplexValue(
      withNeighbours(perBin, lead.real),
      withNeighbours(perBin, lead.imaginary),
    );
    const growth = withNeighbours(perBin, total(next).power()).sub(agreed.power().sqrt().mul(ONSET));
    // Where there was nothing to follow, the phase is left as it is.
    const keeps = growth.ge(0).or(agreed.power().lt(1e-28)).or(isFresh);
    const turn = agreed.unit().unless(keeps, new ComplexValue(dsp.value(1), dsp.value(0)));
    // This bin was read a step ago, as the one above. The lowest is an offset and no sound, and is left out.
    const turned = next.map(({ real, imaginary }) =>
      new ComplexValue(perBin.previous(real), perBin.previous(imaginary)).mul(turn).scale(bin.min(1)),
    );
    played.write(bin, total(turned));
    return turned;
  });
}
