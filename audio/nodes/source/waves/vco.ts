import { defineNode } from '../../../define-node.ts';
import type { Value } from '../../../dsp/value.ts';
import { share } from '../../common-params.ts';
import { transposed } from '../../parts/notes.ts';
import { bandLimited } from './band-limited.ts';
import { hardSynced, movingWave, widthModulated } from './edge-by-edge.ts';
import { pulse, SAW, SINE, TRIANGLE, type Wave } from './shapes.ts';

/** Copies in unison start this far apart, the golden ratio, so that their edges never fall in a row. */
const STAGGER = 0.618034;

export const vco = defineNode({
  type: 'vco',
  title: 'VCO',
  family: 'source',
  help: 'A synthesizer oscillator with no aliasing: it follows a pitch, syncs, takes FM through zero, and stacks in unison.',
  keywords: ['saw', 'sine', 'square', 'triangle', 'pulse'],
  inputs: { pitch: 'pitch', sync: 'audio', phase: 'audio' },
  outputs: { out: 'audio' },
  params: {
    wave: { default: 'saw', options: ['saw', 'sine', 'triangle', 'pulse'] },
    frequency: {
      default: 440,
      min: 1,
      max: 20_000,
      unit: 'Hz',
      taper: 'log',
      help: 'At a pitch of 0, which is A4. The phase input is in radians.',
    },
    width: { ...share(0.5), help: 'How much of each cycle the pulse is high.' },
    unison: {
      default: 1,
      min: 1,
      max: 9,
      step: 1,
      fixed: true,
      hidden: true,
      help: 'How many copies play, in stereo. Seven saws are a supersaw.',
    },
    detune: {
      default: 15,
      min: 0,
      max: 100,
      unit: 'cents',
      taper: 'square',
      hidden: true,
      help: 'How far the outermost copies are from the pitch.',
    },
    spread: { ...share(0.7), hidden: true, help: 'How far the copies stand to the left and right.' },
  },
  widens: ({ unison }) => unison >= 2,
  modular({ pitch, sync, phase, wave, frequency, width, unison, detune, spread }, dsp) {
    const shape = (high: Value): Wave =>
      ({ saw: SAW, sine: SINE, triangle: TRIANGLE, pulse: pulse(high) })[wave];
    const [high, shift] = [width.clamp(0, 1), phase.mul(0.5 / Math.PI)];
    const moved = shift.sub(dsp.previous(shift));
    const push = moved.sub(moved.round());
    const isModulated = wave === 'pulse' && dsp.connected('width');
    const still = shape(high);
    const moving = isModulated
      ? movingWave(dsp, shape, high)
      : { before: still, now: still, bow: dsp.value(0) };

    function oscillate(wanted: Value, stagger: number): Value {
      const hertz = wanted.clamp(-dsp.sampleRate / 2, dsp.sampleRate / 2);
      const speed = hertz.mul(1 / dsp.sampleRate).add(push);
      const origin = shift.add(stagger);
      if (dsp.connected('sync')) return hardSynced(dsp, moving, speed, origin, sync);
      if (isModulated) return widthModulated(dsp, moving, speed, origin);
      const counted = dsp.phasor(hertz).phase;
      const isShifted = stagger > 0 || dsp.connected('phase');
      return bandLimited(dsp, still, isShifted ? counted.add(origin).fract() : counted, speed);
    }

    const centre = transposed(frequency, pitch);
    const count = Math.floor(unison);
    if (count < 2) return { out: oscillate(centre, 0) };
    const copies = Array.from({ length: count }, (_, index) => {
      const place = (2 * index) / (count - 1) - 1;
      // Evenly spaced copies would all beat at one rate, and throb together.
      const offset = place * Math.sqrt(Math.abs(place));
      const sound = oscillate(centre.mul(transposed(1, detune.mul(offset / 100))), (index * STAGGER) % 1);
      // Pairs swap sides in turn, so that neither side is the sharp one.
      const side = Math.min(index, count - 1 - index) % 2 ? -place : place;
      return { sound, pan: spread.clamp(0, 1).mul(side) };
    });
    const ear = (side: 1 | -1): Value =>
      dsp.sum(copies.map(({ sound, pan }) => sound.mul(pan.mul(side).add(1).div(count).sqrt())));
    return { out: [ear(-1), ear(1)] };
  },
});
