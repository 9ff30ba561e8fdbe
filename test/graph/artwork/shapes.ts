import { sketch } from '../../../audio/testing/sketch.ts';

/** The text of a sketch, with artwork under it. */
export const withArtwork = (artwork, nodes, cables = []) =>
  sketch({ nodes, cables }).replace('>', `>\n${artwork}`);
