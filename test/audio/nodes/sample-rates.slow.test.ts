import { expect, test } from 'vitest';
import { defineNode } from '../../../audio/define-node.ts';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { bandLevel } from './measure.ts';
import { hear, withFile } from './rig.ts';

const PARTIALS = [110, 220, 440, 1100, 2420, 5500];
const BANDS = [40, 320, 1280, 5120, 12_000];
/** Bands this far below the loudest are not heard. */
const MASKED_DB = 25;
/** Noise differs from rate to rate, and so do the skirts of a filter that is near the top of the band. */
const TOLERANCE_DB = 2.5;

const stimulus = defineNode({
  type: 'stimulus',
  family: 'source',
  help: 'The same signals at any rate.',
  outputs: { audio: 'audio', gate: 'gate' },
  modular: (_, dsp) => ({
    audio: dsp.sum(PARTIALS.map((hertz) => dsp.time.mul(hertz).sinCycles().mul(0.1))),
    gate: dsp.time.mul(5).fract().lt(0.5),
  }),
});

const file = withFile(22_050, (frame) => 0.3 * Math.sin(frame / 9) + 0.1 * Math.sin(frame / 2), 44_100);
const sounding = builtInNodes.filter(
  ({ engine, family, outputs }) =>
    engine === 'modular' &&
    ['source', 'filter', 'effect'].includes(family) &&
    Object.values(outputs)[0] === 'audio',
);

test.each(sounding)('$type has the same spectrum at 44.1 and 192 kHz as at 48', async (type) => {
  const driven = Object.entries(type.inputs).filter(([port]) => ['in', 'gate', 'carrier'].includes(port));
  const cables = driven.map(([port]) => `drive.${port === 'gate' ? 'gate' : 'audio'} > node.${port}`);
  const params = type.params.file?.file === 'audio' ? { file: 'f' } : {};
  async function levelsAt(sampleRate: number) {
    const options = { sampleRate, types: [stimulus], ...file };
    const take = await hear(
      { drive: 'stimulus', node: [type.type, params] },
      [...cables, 'node > out * 0.25'],
      0.6,
      options,
    );
    return BANDS.slice(1).map((high, index) => Math.max(-200, bandLevel(take, BANDS[index], high)));
  }
  const usual = await levelsAt(48_000);
  for (const rate of [44_100, 192_000]) {
    const errors = (await levelsAt(rate)).map((level, band) =>
      usual[band] < Math.max(...usual) - MASKED_DB ? 0 : Math.abs(level - usual[band]),
    );
    expect(Math.max(...errors), `${errors.map((error) => error.toFixed(1))} at ${rate}`).toBeLessThan(
      TOLERANCE_DB,
    );
  }
});
