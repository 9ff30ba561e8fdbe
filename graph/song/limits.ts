export const SONG_LIMITS = {
  /** Notes and controller changes that one track plays, with each repeat of a loop counted. */
  trackNotes: 500_000,
  /** The same, for all the tracks of a file. */
  notes: 1_000_000,
  /** Clips of a track, points of a curve, tempo changes, metre changes or markers. */
  items: 100_000,
  /** The latest beat. At 120 beats a minute, that is over five days. */
  beats: 1_000_000,
} as const;

export const overLimit = (limit: number, what: string): string =>
  `it is over the limit of ${limit.toLocaleString('en-US')} ${what}`;
