import { figure } from '../../../drawing/figure.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { defineNode } from '../../define-node.ts';
import { spectral } from '../../dsp/tools/spectral.ts';
import { boxes, label, reading } from '../parts/drawing.ts';
import { frameSizeAt } from '../parts/phase-vocoder.ts';
import { well } from './plot.ts';

const [ROWS, COLUMNS, CELL] = [48, 112, 2];
const [LOWEST_HERTZ, HIGHEST_HERTZ] = [50, 16_000];
const MARKS = { '100': 100, '1k': 1000, '10k': 10_000 };
const GUTTER = 24;
/** Each level that a cell passes, in decibels, lays another wash of colour over it. */
const LEVELS = [-72, -60, -48, -38, -28, -18];

const heightOf = (frequency: number): number =>
  Math.log(frequency / LOWEST_HERTZ) / Math.log(HIGHEST_HERTZ / LOWEST_HERTZ);

/** For each sample of a hop: the bin to look at, and whether it is the last of its row. A peak is four bins wide, so every second will do. */
function planRows(size: number, sampleRate: number): number[] {
  const edge = (row: number): number =>
    Math.min(size / 2, (LOWEST_HERTZ * (HIGHEST_HERTZ / LOWEST_HERTZ) ** (row / ROWS) * size) / sampleRate);
  const looks = Array.from({ length: ROWS }, (_, row) => {
    const [low, high] = [edge(row), edge(row + 1)];
    const count = Math.max(1, Math.round((high - low) / 2.5));
    return Array.from({ length: count }, (_, look) => [
      Math.round(low + ((high - low) * (look + 0.5)) / count),
      Number(look === count - 1),
    ]);
  });
  return [...looks.flat(2), 0, 0];
}

/** The cells of each column that pass a level, joined into upright bars. */
function barsAbove(powers: Float32Array, level: number): Box[] {
  const least = 10 ** (level / 10);
  const bars: Box[] = [];
  for (let column = 0; column < COLUMNS; column++) {
    let run = 0;
    for (let row = 0; row <= ROWS; row++) {
      if (row < ROWS && (powers[column * ROWS + row] ?? 0) > least) run++;
      else if (run > 0) {
        bars.push({ x: GUTTER + column * CELL, y: (ROWS - row) * CELL, width: CELL, height: run * CELL });
        run = 0;
      }
    }
  }
  return bars;
}

export const spectrogram = defineNode({
  type: 'spectrogram',
  family: 'display',
  help: 'Paints the frequencies of a sound as they scroll by: low notes at the bottom, and louder ones darker.',
  keywords: ['sonogram', 'waterfall'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: {
    time: {
      default: 5,
      min: 1,
      max: 60,
      unit: 's',
      taper: 'log',
      fixed: true,
      help: 'About the width of the picture.',
    },
  },
  mixes: true,
  panel: {
    width: GUTTER + COLUMNS * CELL,
    height: ROWS * CELL,
    draw: ({ height }) => [
      well({ x: GUTTER, y: 0, width: COLUMNS * CELL, height }),
      ...Object.entries(MARKS).map(([text, mark]) =>
        label({ x: GUTTER - 4, y: height * (1 - heightOf(mark)) }, text, 'end'),
      ),
    ],
    animate({ display }) {
      // The newest column may be only partly there.
      const unfinished = reading(display, 'row');
      const powers = display.traces.powers?.subarray(ROWS - unfinished);
      if (!powers) return [];
      return LEVELS.flatMap((level) => boxes('ink-on', barsAbove(powers, level))).map((wash) =>
        figure('path', { ...wash.attributes, opacity: 0.3 }),
      );
    },
  },
  modular({ in: input, time }, dsp) {
    const size = frameSizeAt(dsp.sampleRate);
    const frames = spectral(dsp, size);
    const plan = dsp.table(() => planRows(size, dsp.sampleRate));
    const look = frames.elapsed.mul(2).min(plan.length.sub(2));
    const endsRow = plan.at(look.add(1));
    const [peak, row, hops] = [dsp.state(), dsp.state(), dsp.state()];
    const isHop = frames.elapsed.eq(0);
    const loudest = isHop.select(0, peak).max(frames.analyse(input).at(plan.at(look)).power());
    peak.set(endsRow.select(0, loudest));

    // A column holds the loudest of several hops, so that no hit falls between two.
    const hopsPerColumn = Math.max(1, Math.round((time * dsp.sampleRate) / COLUMNS / frames.hop));
    const isDrawn = hops.set(hops.add(isHop).mod(hopsPerColumn)).eq(0);
    const column = dsp.store(ROWS);
    const kept = column.at(row);
    column.write(row, endsRow.select(isDrawn.select(0, kept.max(loudest)), kept));
    dsp.show('row', row.set(row.add(endsRow).mod(ROWS)).mul(isDrawn));
    dsp.trace('powers', kept.max(loudest), ROWS * (COLUMNS + 1), endsRow.and(isDrawn));
    return { out: input };
  },
});
