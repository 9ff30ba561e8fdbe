import { defineNode } from '../../../define-node.ts';
import type { Table } from '../../../dsp/dsp.ts';
import { spectral } from '../../../dsp/tools/spectral.ts';
import type { Value } from '../../../dsp/value.ts';
import { loudness } from '../../common-params.ts';
import { declick, fallPerSample, hasHeard, samplesSince, untilSilent } from '../../parts/envelopes.ts';
import { transposed } from '../../parts/notes.ts';
import { frameSizeAt, phaseVocoder } from '../../parts/phase-vocoder.ts';
import { filePanel } from './file-panel.ts';

/** The hops after a start by which four whole frames of the new sound overlap. */
const PRIMING_HOPS = 8;
/** The hops from the start of a frame's loading until it is worked on, and until its middle is heard. */
const [HOPS_TO_BINS, HOPS_TO_MIDDLE] = [2, 6];
const RELEASE_SECONDS = 0.05;

export const stretch = defineNode({
  type: 'stretch',
  family: 'source',
  help: 'Plays an audio file with its speed and its pitch set apart. With no cable to its gate, it starts at once.',
  keywords: ['time stretch', 'warp', 'tempo', 'slow down'],
  inputs: { gate: 'gate' },
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'audio' },
    mode: {
      default: 'one-shot',
      options: ['one-shot', 'gate', 'loop'],
      help: 'Plays to the end, or stops when the gate closes, or goes round until it does.',
    },
    speed: { default: 1, min: 0, max: 4, taper: 'square', help: 'At 0 it stands still, and sounds on.' },
    shift: { default: 0, min: -24, max: 24, unit: 'st' },
    level: loudness(1),
  },
  channels: 2,
  panel: filePanel('Choose or drop an audio file'),
  modular({ gate, mode, speed, shift, level }, dsp) {
    const { audio, sampleRate } = dsp;
    const length = audio?.channels[0]?.length ?? 0;
    if (!audio || !length) return { out: 0 };
    const isOpen = dsp.connected('gate') ? gate.isHigh() : dsp.value(1);
    const hit = dsp.rising(isOpen);
    const [size, fileRate] = [frameSizeAt(sampleRate), audio.sampleRate / sampleRate];
    const [pace, ratio] = [speed.clamp(-16, 16).mul(fileRate), transposed(fileRate, shift.clamp(-48, 48))];

    const ahead = dsp.preciseState();
    const position = hit.select(0, ahead);
    const fading = dsp.state();
    const fall = mode === 'one-shot' ? 1 : fallPerSample(dsp, RELEASE_SECONDS);
    const isOver = mode === 'loop' ? dsp.value(0) : position.gt(pace.abs().mul(size).add(length));
    const held = mode === 'one-shot' ? hit : isOpen;
    const gain = fading.set(isOver.select(0, held.select(1, untilSilent(fading.mul(fall)))));
    ahead.set(position.add(gain.select(pace, 0)));

    const frames = spectral(dsp, size, hasHeard(dsp, gain, size));
    const { hop, elapsed } = frames;
    const sampleAt = (table: Table, frame: Value): Value =>
      mode === 'loop'
        ? table.read(frame.mod(length))
        : frame.ge(0).and(frame.lt(length)).select(table.read(frame), 0);

    // Frames take a while to come through. Until then the file is played as it is, at the new pitch, and
    // the first frame is cut from that same sound, so the two join in phase.
    const age = samplesSince(dsp, hit);
    const loadAge = age.sub(elapsed);
    const isFirst = loadAge.lt(hop);
    const middle = dsp.preciseState();
    const lead = HOPS_TO_MIDDLE * hop;
    const wanted = isFirst.select(loadAge.add(lead).mul(ratio), position.add(pace.mul(lead)));
    const centre = middle.set(elapsed.eq(0).select(wanted, middle));
    const step = dsp.hold(ratio, elapsed.eq(0));

    const tables = audio.channels.slice(0, 2).map((samples) => dsp.table(samples));
    const readers = tables.map(
      (table) => (index: Value) => sampleAt(table, centre.add(index.sub(size / 2).mul(step))),
    );
    const stretched = phaseVocoder(dsp, frames, readers, loadAge.lt((HOPS_TO_BINS + 1) * hop));
    const primed = age.div(hop).sub(PRIMING_HOPS).clamp(0, 1);
    const [left = dsp.value(0), right = left] = tables.map((table, side) => {
      const direct = dsp.rarely(primed.lt(1), () => sampleAt(table, age.mul(ratio)));
      return declick(dsp, direct.mix(stretched[side] ?? 0, primed).mul(gain), hit).mul(level);
    });
    dsp.show('playhead', gain.select(position.div(length).fract().single(), 0));
    return { out: [left, right] };
  },
});
