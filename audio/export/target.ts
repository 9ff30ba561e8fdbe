import type { Image } from './image.ts';
import type { Parameter } from './parameters.ts';

export const TARGETS = ['module', 'c', 'plugin'] as const;
export type Target = (typeof TARGETS)[number];

export const USUAL_RATES: readonly number[] = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000];

/** What each target is written from. The title and the parameters hold a stranger's text. */
export interface CompiledPatch {
  readonly title: string;
  readonly parameters: readonly Parameter[];
  /** One for each sample rate. */
  readonly images: readonly Image[];
  /** The ids of the parameters that an earlier export to the same place had, in their order. */
  readonly earlierParameters: readonly string[];
}

export interface Exported {
  /** The text of each, by a name that is the target's own and never the patch's. */
  readonly files: Readonly<Record<string, string>>;
  /** What the next export to the same place should get as its `earlierParameters`. */
  readonly parameterOrder?: readonly string[];
}

/** What the host has to know of a patch, which is the same at every rate. */
export function traitsOf({
  images,
}: CompiledPatch): Record<'hasInput' | 'hasMidi' | 'hasNotes' | 'hasTime', boolean> {
  const roles = images.flatMap(({ listeners }) => listeners.map(({ hosted }) => hosted.role));
  return {
    hasInput: images.some(({ inputs }) => inputs.length > 0),
    hasMidi: roles.some((role) => role !== 'time'),
    hasNotes: roles.includes('notes'),
    hasTime: roles.includes('time'),
  };
}
