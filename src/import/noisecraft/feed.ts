import type { End } from '../draft.ts';

export interface FeedCable {
  readonly from: End;
  readonly amount: number;
}

/**
 * What an output of NoiseCraft's carries: `offset` plus some of our ports, each times an amount. Our cables have
 * amounts, and add up with each other and with a knob, so a constant or an oscillator's range needs no node.
 */
export interface Feed {
  /** With none, it is a constant. */
  readonly cables: readonly FeedCable[];
  readonly offset: number;
  /** It is 0 or 1. */
  readonly isGate?: boolean;
  /** For a clock's ticks: where it has a pulse for every sixth. */
  readonly steps?: End;
}

export const constant = (offset: number): Feed => ({ cables: [], offset });
export const isConstant = ({ cables }: Feed): boolean => cables.length === 0;

export const portFeed = (id: string, port?: string, isGate = false): Feed => ({
  cables: [{ from: [id, port], amount: 1 }],
  offset: 0,
  isGate,
});

export const scaled = ({ cables, offset }: Feed, factor: number): Feed => ({
  cables: cables.map(({ from, amount }) => ({ from, amount: amount * factor })),
  offset: offset * factor,
});

export function added(a: Feed, b: Feed): Feed {
  const byPort = new Map<string, FeedCable>();
  for (const { from, amount } of [...a.cables, ...b.cables])
    byPort.set(String(from), { from, amount: amount + (byPort.get(String(from))?.amount ?? 0) });
  return { cables: [...byPort.values()], offset: a.offset + b.offset };
}
