import type { NodeType } from '../node-type.ts';
import { analyser } from './display/analyser.ts';
import { compressor } from './effect/compressor.ts';
import { delay } from './effect/delay.ts';
import { waveshaper } from './effect/waveshaper.ts';
import { biquadFilter } from './filter/biquad-filter.ts';
import { gain } from './mix/gain.ts';
import { merger } from './mix/merger.ts';
import { output } from './mix/output.ts';
import { splitter } from './mix/splitter.ts';
import { stereoPanner } from './mix/stereo-panner.ts';
import { constant } from './source/constant.ts';
import { media } from './source/media.ts';
import { microphone } from './source/microphone.ts';
import { oscillator } from './source/oscillator.ts';
import { inlet } from './structure/inlet.ts';
import { outlet } from './structure/outlet.ts';
import { subpatch } from './structure/subpatch.ts';

/** Within a family, menus keep this order. */
export const builtInNodes: readonly NodeType[] = [
  constant,
  media,
  microphone,
  oscillator,
  biquadFilter,
  compressor,
  delay,
  waveshaper,
  gain,
  merger,
  output,
  splitter,
  stereoPanner,
  analyser,
  inlet,
  outlet,
  subpatch,
];
