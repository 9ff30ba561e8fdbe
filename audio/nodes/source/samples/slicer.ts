import { defineNode } from '../../../define-node.ts';
import { readAtSpeed } from '../../../dsp/tools/read-at-speed.ts';
import type { Value } from '../../../dsp/value.ts';
import { loudness, share } from '../../common-params.ts';
import { declick } from '../../parts/envelopes.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';
import { countSteps } from '../../sequence/steps.ts';
import { filePanel } from './file-panel.ts';
import { findHits } from './find-hits.ts';

/** The key of the first slice, C2, in semitones from A4. */
const FIRST_KEY = -33;
const [FADE_IN_SECONDS, FADE_OUT_SECONDS] = [0.0005, 0.003];
/** A table holds single precision, so a frame of a long file goes in as two numbers. */
const PAGE = 4096;

export const slicer = defineNode({
  type: 'slicer',
  family: 'source',
  help: 'Finds the hits of a loop, and plays one for each key from C2 up. With no cable to its pitch, each gate plays the next.',
  keywords: ['chop', 'slice', 'breakbeat', 'transients'],
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control', reset: 'gate' },
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'audio' },
    sensitivity: { ...share(0.6), fixed: true, help: 'Higher finds softer hits.' },
    slice: { default: 0, min: 0, max: 32, step: 1, help: 'Is added to the number of the slice.' },
    tune: { default: 0, min: -24, max: 24, unit: 'st' },
    level: loudness(1),
  },
  channels: 2,
  panel: filePanel<{ sensitivity: number }>('Choose or drop a loop', (samples, { sensitivity }) =>
    findHits(samples, sensitivity).map((frame) => frame / samples.length),
  ),
  modular({ pitch, gate, velocity, reset, sensitivity, slice, tune, level }, dsp) {
    const { audio, sampleRate } = dsp;
    const first = audio?.channels[0];
    if (!audio || !first?.length) return { out: 0 };
    const cuts = [...findHits(first, sensitivity), first.length];
    const pages = dsp.table(() => cuts.flatMap((frame) => [Math.floor(frame / PAGE), frame % PAGE]));
    const cutAt = (index: Value): Value =>
      pages
        .at(index.mul(2))
        .precise()
        .mul(PAGE)
        .add(pages.at(index.mul(2).add(1)));

    const { tick: hit, index: step } = countSteps(dsp, { clock: gate, reset }, cuts.length - 1);
    const asked = dsp.connected('pitch') ? pitch.sub(FIRST_KEY) : step;
    const index = dsp.hold(
      asked
        .add(slice)
        .round()
        .mod(cuts.length - 1),
      hit,
    );
    const [start, end] = [cutAt(index), cutAt(index.add(1))];
    const speed = transposed(audio.sampleRate / sampleRate, tune.clamp(-48, 48));
    const ahead = dsp.preciseState();
    const position = hit.select(start, ahead);
    ahead.set(position.add(speed).min(end));

    const ramp = (distance: Value, time: number): Value =>
      distance
        .single()
        .div(speed.mul(time * sampleRate))
        .clamp(0, 1);
    const gain = ramp(end.sub(position), FADE_OUT_SECONDS)
      .mul(start.gt(0).select(ramp(position.sub(start), FADE_IN_SECONDS), 1))
      .mul(dsp.hold(velocityOf(dsp, velocity), hit));
    const [left = dsp.value(0), right = left] = audio.channels
      .slice(0, 2)
      .map((samples) =>
        declick(dsp, readAtSpeed(dsp, dsp.table(samples), position, speed).mul(gain), hit).mul(level),
      );
    dsp.show('playhead', gain.select(position.div(first.length).single(), 0));
    return { out: [left, right] };
  },
});
