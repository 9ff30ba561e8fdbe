import { normalName } from '../format.ts';
import type { SvgElement } from '../svg/tree.ts';

/** The nodes by which a patch of the Blazor.WebAudio playground is known. */
export const PLAYGROUND_KINDS = [
  'oscillator',
  'gain',
  'biquad-filter',
  'analyser',
  'audio-destination',
  'media-stream-audio-source',
] as const;

export const kindOf = ({ attributes }: SvgElement): string => normalName(attributes['data-elementtype']);
