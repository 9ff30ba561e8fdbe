import type { NodeType } from '../node-type.ts';
import { analyser } from './display/analyser.ts';
import { meter } from './display/meter.ts';
import { note } from './display/note.ts';
import { scope } from './display/scope.ts';
import { spectrum } from './display/spectrum.ts';
import { chorus } from './effect/chorus.ts';
import { compressor } from './effect/compressor.ts';
import { convolver } from './effect/convolver.ts';
import { delay } from './effect/delay.ts';
import { delayLine } from './effect/delay-line.ts';
import { crush } from './effect/distortion/crush.ts';
import { drive } from './effect/distortion/drive.ts';
import { fold } from './effect/distortion/fold.ts';
import { limiter } from './effect/dynamics/limiter.ts';
import { echo } from './effect/echo.ts';
import { phaser } from './effect/phaser.ts';
import { reverb } from './effect/reverb.ts';
import { waveshaper } from './effect/waveshaper.ts';
import { biquadFilter } from './filter/biquad-filter.ts';
import { eq } from './filter/eq.ts';
import { ladder } from './filter/ladder.ts';
import { svf } from './filter/svf.ts';
import { compare } from './math/compare.ts';
import { expression } from './math/expression.ts';
import { logic } from './math/logic.ts';
import { operators } from './math/operators.ts';
import { scale } from './math/scale.ts';
import { crossfade } from './mix/crossfade.ts';
import { gain } from './mix/gain.ts';
import { merger } from './mix/merger.ts';
import { mixer } from './mix/mixer.ts';
import { output } from './mix/output.ts';
import { pan } from './mix/pan.ts';
import { panner } from './mix/panner.ts';
import { splitter } from './mix/splitter.ts';
import { stereoPanner } from './mix/stereo-panner.ts';
import { vca } from './mix/vca.ts';
import { adsr } from './modulation/adsr.ts';
import { follower } from './modulation/follower.ts';
import { lfo } from './modulation/lfo.ts';
import { sampleHold } from './modulation/sample-hold.ts';
import { slew } from './modulation/slew.ts';
import { button } from './play/button.ts';
import { keyboard } from './play/keyboard.ts';
import { knob } from './play/knob.ts';
import { midiCc } from './play/midi-cc.ts';
import { midiOut } from './play/midi-out.ts';
import { xyPad } from './play/xy-pad.ts';
import { arpeggiator } from './sequence/arpeggiator.ts';
import { chord } from './sequence/chord.ts';
import { clock } from './sequence/clock.ts';
import { divider } from './sequence/divider.ts';
import { drumGrid } from './sequence/drum-grid.ts';
import { euclid } from './sequence/euclid.ts';
import { quantizer } from './sequence/quantizer.ts';
import { random } from './sequence/random.ts';
import { sequencer } from './sequence/sequencer.ts';
import { stepper } from './sequence/stepper.ts';
import { switchNode } from './sequence/switch.ts';
import { constant } from './source/constant.ts';
import { hat } from './source/drums/hat.ts';
import { kick } from './source/drums/kick.ts';
import { snare } from './source/drums/snare.ts';
import { media } from './source/media.ts';
import { microphone } from './source/microphone.ts';
import { noise } from './source/noise.ts';
import { oscillator } from './source/oscillator.ts';
import { pluck } from './source/physical/pluck.ts';
import { sampler } from './source/samples/sampler.ts';
import { vco } from './source/waves/vco.ts';
import { wavetable } from './source/waves/wavetable.ts';
import { inlet } from './structure/inlet.ts';
import { outlet } from './structure/outlet.ts';
import { subpatch } from './structure/subpatch.ts';
import { voices } from './structure/voices.ts';

/**
 * The types that come with the patcher, so that `mountPatcher` can draw and save them without waiting.
 * This list is closed: a new type goes in list.ts alone.
 */
export const bundledNodes: readonly NodeType[] = [
  keyboard,
  knob,
  button,
  xyPad,
  midiCc,
  midiOut,
  clock,
  sequencer,
  drumGrid,
  stepper,
  euclid,
  arpeggiator,
  random,
  divider,
  quantizer,
  chord,
  switchNode,
  vco,
  noise,
  wavetable,
  sampler,
  pluck,
  kick,
  snare,
  hat,
  microphone,
  media,
  oscillator,
  constant,
  adsr,
  lfo,
  sampleHold,
  slew,
  follower,
  svf,
  ladder,
  eq,
  biquadFilter,
  reverb,
  echo,
  chorus,
  phaser,
  drive,
  fold,
  crush,
  limiter,
  convolver,
  delayLine,
  delay,
  compressor,
  waveshaper,
  output,
  vca,
  mixer,
  pan,
  crossfade,
  gain,
  stereoPanner,
  panner,
  splitter,
  merger,
  scale,
  expression,
  ...operators,
  compare,
  logic,
  scope,
  spectrum,
  meter,
  analyser,
  note,
  voices,
  subpatch,
  inlet,
  outlet,
];
