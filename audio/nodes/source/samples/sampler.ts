import { defineNode } from '../../../define-node.ts';
import type { Table } from '../../../dsp/dsp.ts';
import { type Frames, readAtSpeed, SINC_REACH } from '../../../dsp/tools/read-at-speed.ts';
import type { Value } from '../../../dsp/value.ts';
import { loudness, seconds, share } from '../../common-params.ts';
import { declick, fallPerSample, samplesSince, untilSilent } from '../../parts/envelopes.ts';
import { transposed, velocityOf } from '../../parts/notes.ts';
import { continued } from './loop-seam.ts';
import { samplerPanel } from './sampler-panel.ts';

/** A cut in mid-wave is faded over this long. */
const EDGE_SECONDS = 0.002;
const INAUDIBLE = 1e-4;

export const sampler = defineNode({
  type: 'sampler',
  family: 'source',
  help: 'Plays a sample or a loop from an audio file, at any pitch. With no cable to its gate, it starts at once.',
  inputs: { pitch: 'pitch', gate: 'gate', velocity: 'control' },
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'audio' },
    mode: {
      default: 'one-shot',
      options: ['one-shot', 'gate', 'loop'],
      help: 'Plays to the end, or stops when the gate closes, or goes round until it does.',
    },
    start: { ...share(0), help: 'A share of the file. With the start after the end, it plays backwards.' },
    end: share(1),
    tune: {
      default: 0,
      min: -24,
      max: 24,
      unit: 'st',
      help: 'At 0, the note A4 plays the file as it was recorded.',
    },
    release: seconds(0.15, 4),
    crossfade: { ...seconds(0.01, 1), help: "Hides a loop's seam, and leaves its length as it is." },
    level: loudness(1),
  },
  channels: 2,
  panel: samplerPanel,
  modular({ pitch, gate, velocity, mode, start, end, tune, release, crossfade, level }, dsp) {
    const { audio, sampleRate } = dsp;
    const frames = audio?.channels[0]?.length ?? 0;
    if (!audio || !frames) return { out: 0 };
    const isOpen = dsp.connected('gate') ? gate.isHigh() : dsp.value(1);
    const hit = dsp.rising(isOpen);
    const frameAt = (place: Value): Value => place.clamp(0, 1).precise().mul(frames).round();
    const [first, last] = [frameAt(start), frameAt(end)];
    const [length, direction] = [last.sub(first).abs().max(1), last.lt(first).select(-1, 1)];

    const speed = transposed(1, pitch.add(tune))
      .precise()
      .mul(audio.sampleRate / sampleRate);
    const ahead = dsp.preciseState();
    const reached = hit.select(0, ahead);
    const travelled = mode === 'loop' ? reached.mod(length) : reached.min(length);
    // A note that has ended runs on in silence, so that moving the end does not wake it.
    ahead.set((mode === 'loop' ? travelled : reached).add(speed));
    const hasLooped = dsp.hold(hit.not(), hit.or(reached.ge(length)));

    const fading = dsp.state();
    const held = mode === 'one-shot' ? hit : isOpen;
    const fall = mode === 'one-shot' ? 1 : fallPerSample(dsp, release.max(EDGE_SECONDS));
    const envelope = fading.set(
      held.select(dsp.hold(velocityOf(dsp, velocity), hit), untilSilent(fading.mul(fall))),
    );
    // A file's own beginning is left as it is, so that a drum keeps its attack.
    const edge = EDGE_SECONDS * sampleRate;
    const fadeIn = first.gt(0).select(samplesSince(dsp, hit).div(edge).min(1), 1);
    const fadeOut = mode === 'loop' ? 1 : length.sub(travelled).div(speed.mul(edge)).min(1).single();
    const gain = envelope.mul(fadeIn).mul(fadeOut);

    const positionAt = (distance: Value): Value => first.add(distance.mul(direction));
    const read = (source: Frames, distance: Value): Value =>
      readAtSpeed(dsp, source, positionAt(distance), speed);
    const seam = travelled.div(crossfade.mul(audio.sampleRate).clamp(1, length)).single();

    /** After each jump back, what would have come next fades out. */
    function readLoop(table: Table): Value {
      const endless = continued(table, frames, length);
      const position = positionAt(travelled);
      const isNearEnd = position.lt(SINC_REACH).or(position.ge(frames - SINC_REACH));
      const sound = isNearEnd.select(
        dsp.rarely(isNearEnd, () => read(endless, travelled)),
        read(table, travelled),
      );
      const isAtSeam = hasLooped.and(seam.lt(1));
      const onwards = dsp.rarely(isAtSeam, () => read(endless, travelled.add(length)));
      return sound.mix(onwards, isAtSeam.select(seam.oneMinus(), 0));
    }

    const [left = dsp.value(0), right = left] = audio.channels.slice(0, 2).map((samples) => {
      const table = dsp.table(samples);
      const sound = mode === 'loop' ? readLoop(table) : read(table, travelled);
      return declick(dsp, sound.mul(gain), hit).mul(level);
    });
    dsp.show('playhead', gain.gt(INAUDIBLE).select(positionAt(travelled).div(frames).single(), 0));
    return { out: [left, right] };
  },
});
