import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { decibels, seconds } from '../common-params.ts';
import { well } from '../display/plot.ts';
import { boxes, reading, wholePanel } from '../parts/drawing.ts';
import { gainOf } from '../parts/notes.ts';

/** The gate closes 6 dB below where it opens, so that it does not chatter. */
const HYSTERESIS = 0.5;

export const follower = defineNode({
  type: 'follower',
  family: 'modulation',
  help: 'An envelope follower: turns loudness into a control and a gate, for ducking, sidechains, auto-wah and noise gates.',
  inputs: { in: 'audio' },
  outputs: { out: 'control', gate: 'gate' },
  params: {
    attack: { ...seconds(0.005, 1), help: 'How long it takes to rise by 63%.' },
    release: { ...seconds(0.12, 4), help: 'How long it takes to fall by 63%.' },
    threshold: { ...decibels(-30, -80, 0), help: 'The level that opens the gate.' },
  },
  channels: 1,
  panel: {
    height: 8,
    draw: (view) => [well(wholePanel(view))],
    animate: (view) =>
      boxes(
        'ink-on',
        [{ ...wholePanel(view), width: view.width * Math.min(1, Math.sqrt(reading(view.display, 'level'))) }],
        3,
      ),
  },
  modular({ attack, release, threshold }, dsp) {
    const [left, right] = dsp.stereo('in');
    const keep = (time: Value): Value =>
      dsp
        .value(-1 / dsp.sampleRate)
        .div(time.max(1e-9))
        .exp();
    // Holding the peaks first, and smoothing after, makes a steady tone read as its amplitude.
    const [peak, level, open] = [dsp.state(), dsp.state(), dsp.state()];
    const crest = peak.set(
      left
        .abs()
        .max(right.abs())
        .max(peak.mul(keep(release))),
    );
    const out = level.set(crest.mix(level, keep(attack)));
    dsp.show('level', out);
    return { out, gate: open.set(out.gt(gainOf(threshold).mul(open.select(HYSTERESIS, 1)))) };
  },
});
