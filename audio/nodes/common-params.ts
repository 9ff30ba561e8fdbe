import type { NumberParam } from '../../graph/node-spec.ts';

/** A frequency anywhere in the range of hearing. */
export const audibleHertz = (initial: number): NumberParam => ({
  default: initial,
  min: 20,
  max: 20_000,
  unit: 'Hz',
  taper: 'log',
});

/** A time, with most of the knob's travel at the short end. */
export const seconds = (initial: number, max: number): NumberParam => ({
  default: initial,
  min: 0,
  max,
  unit: 's',
  taper: 'square',
});

/** From none to all. */
export const share = (initial: number): NumberParam => ({ default: initial, min: 0, max: 1 });

export const detune: NumberParam = { default: 0, min: -1200, max: 1200, unit: 'cents' };

/** How much of an effect is heard. */
export const dryWet = (initial: number): NumberParam => ({
  ...share(initial),
  help: '0 is dry, and 1 is the effect alone.',
});

export const decayTime = (initial: number, min: number, max: number): NumberParam => ({
  default: initial,
  min,
  max,
  unit: 's',
  taper: 'log',
  help: 'How long it takes to fall by 60 dB.',
});

export const hertz = (initial: number, min: number, max: number): NumberParam => ({
  ...audibleHertz(initial),
  min,
  max,
});

export const decibels = (initial: number, min: number, max: number): NumberParam => ({
  default: initial,
  min,
  max,
  unit: 'dB',
});

export const loudness = (initial: number): NumberParam => ({ ...share(initial), taper: 'square' });

export const level: NumberParam = { default: 1, min: 0, max: 2, taper: 'square' };

/** The knob covers the usual values, and others can be typed. */
export const anyNumber = (initial: number): NumberParam => ({ default: initial, min: -10, max: 10 });

/** The length of a delay's memory. Browsers stop short of three minutes. */
export const longestTime = (initial: number): NumberParam & { readonly fixed: true } => ({
  default: initial,
  min: 0.01,
  max: 179,
  unit: 's',
  taper: 'log',
  fixed: true,
  hidden: true,
  help: 'The longest that the time can be.',
});

/** How far a full pitch bend goes. The default is General MIDI's. */
export const bendRange = { default: 2, min: 0, max: 48, unit: 'st', step: 1 } as const;
