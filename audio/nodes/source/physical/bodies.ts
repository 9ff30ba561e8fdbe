/** A way in which a body rings: its frequency over that of the note, its strength, and its share of the decay time. */
export type BodyMode = readonly [ratio: number, strength: number, ring: number];

export const BODIES = {
  // Bars are carved underneath until their overtones are in tune: two octaves up, or for a xylophone a twelfth.
  marimba: [
    [1, 1, 1],
    [4, 0.6, 0.3],
    [9.9, 0.35, 0.12],
    [17.2, 0.15, 0.06],
  ],
  xylophone: [
    [1, 1, 1],
    [3, 0.7, 0.45],
    [6.1, 0.5, 0.25],
    [9.9, 0.3, 0.15],
  ],
  vibraphone: [
    [1, 1, 1],
    [4, 0.5, 0.3],
    [10, 0.25, 0.07],
    [18.1, 0.1, 0.03],
  ],
  // An even bar that is free at both ends, as in a glockenspiel.
  bar: [
    [1, 1, 1],
    [2.756, 0.6, 0.4],
    [5.404, 0.45, 0.2],
    [8.933, 0.3, 0.1],
    [13.34, 0.2, 0.06],
  ],
  // One that is clamped at one end, as in a music box, a kalimba or an electric piano.
  tine: [
    [1, 1, 1],
    [6.267, 0.5, 0.15],
    [17.55, 0.3, 0.04],
  ],
  // The ear takes the modes near 2, 3 and 4 for harmonics, and hears the missing note below them.
  tube: [
    [0.617, 0.15, 1],
    [1.21, 0.3, 1],
    [2, 0.8, 0.9],
    [2.988, 0.8, 0.7],
    [4.173, 0.7, 0.5],
    [5.556, 0.5, 0.3],
    [7.136, 0.35, 0.2],
    [8.914, 0.2, 0.12],
  ],
  // Hum, prime, a minor third, a fifth, and the nominal with its own overtones.
  bell: [
    [0.5, 0.5, 1],
    [1, 0.6, 0.6],
    [1.19, 0.6, 0.5],
    [1.5, 0.2, 0.3],
    [2, 0.9, 0.35],
    [2.51, 0.3, 0.15],
    [3, 0.55, 0.17],
    [4.14, 0.4, 0.1],
  ],
  // No bowl is quite round, so its modes come in pairs that beat.
  bowl: [
    [1, 0.7, 1],
    [1.003, 0.4, 0.9],
    [2.83, 0.5, 0.6],
    [2.842, 0.3, 0.55],
    [5.42, 0.3, 0.3],
    [8.77, 0.15, 0.15],
  ],
  // A steel drum is hammered until its overtones are harmonic.
  pan: [
    [1, 1, 1],
    [2, 0.8, 0.8],
    [2.007, 0.3, 0.7],
    [3, 0.45, 0.5],
    [4.01, 0.3, 0.35],
    [5.13, 0.12, 0.2],
  ],
  // The zeros of Bessel's functions, for an ideal round skin.
  membrane: [
    [1, 1, 1],
    [1.593, 0.6, 0.6],
    [2.136, 0.45, 0.45],
    [2.295, 0.35, 0.35],
    [2.653, 0.3, 0.3],
    [2.917, 0.25, 0.25],
    [3.155, 0.2, 0.2],
    [3.5, 0.15, 0.15],
  ],
  // The air in a kettle pulls a skin's modes close to 2 : 3 : 4 : 5, over a short thud.
  timpani: [
    [0.85, 0.6, 0.12],
    [1, 1, 0.8],
    [1.5, 0.7, 1],
    [1.68, 0.3, 0.15],
    [1.99, 0.5, 0.8],
    [2.44, 0.3, 0.6],
    [2.89, 0.2, 0.4],
  ],
  block: [
    [1, 1, 1],
    [1.47, 0.5, 0.7],
    [2.32, 0.45, 0.5],
    [3.61, 0.3, 0.3],
    [5.1, 0.2, 0.2],
  ],
} satisfies Record<string, readonly BodyMode[]>;

export const BODY_NAMES = Object.keys(BODIES) as (keyof typeof BODIES)[];
