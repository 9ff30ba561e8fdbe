// Loudness as ITU-R BS.1770 and EBU R 128 define it.
import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { label } from '../parts/drawing.ts';
import type { AnyDsp } from '../parts/envelopes.ts';
import { integratorGain, stateVariable } from '../parts/filters.ts';

const BLOCK_SECONDS = 0.1;
const [MOMENTARY_BLOCKS, SHORT_TERM_BLOCKS] = [4, 30];
/** Quieter moments are left out of the integrated figure, and no figure reads lower. */
const SILENCE_LUFS = -70;
/** So are those this far below the mean of the rest. */
const RELATIVE_GATE = 10;
/** Moments are counted in classes of a tenth of a unit, so that any length of time fits a fixed memory. */
const [CLASSES, CLASSES_PER_UNIT] = [800, 10];

const ROWS = { momentary: 'momentary', short: 'short-term', integrated: 'integrated' };
const LINE_HEIGHT = 16;
const lineY = (line: number): number => (line + 0.5) * LINE_HEIGHT;

const inLufs = (power: Value): Value =>
  power
    .log2()
    .mul(10 * Math.log10(2))
    .sub(0.691)
    .max(SILENCE_LUFS);

/** The K curve: a shelf of 4 dB for the head, and a high-pass. These values give the standard's own filters at 48 kHz. */
function weighted(dsp: AnyDsp, sound: Value): Value {
  const [boost, damping] = [10 ** (3.99984 / 20), 1 / 0.707175];
  const head = stateVariable(dsp, sound, integratorGain(dsp.value(1681.974), dsp), damping);
  const shelved = head.low.add(head.band.mul(damping * boost ** 0.499667)).add(head.high.mul(boost));
  return stateVariable(dsp, shelved, integratorGain(dsp.value(38.1355), dsp), 1 / 0.500327).high.mul(1.005);
}

/** The gated mean of all moments since `restart`. Between two blocks, `step` walks through the classes. */
function integrate(dsp: AnyDsp, moment: Value, isNew: Value, step: Value, restart: Value): Value {
  const [powers, counts, eras] = [dsp.store(CLASSES), dsp.store(CLASSES), dsp.store(CLASSES)];
  const classOf = (lufs: Value): Value => lufs.sub(SILENCE_LUFS).mul(CLASSES_PER_UNIT).floor();
  const era = dsp.state();
  const now = era.set(era.add(restart));
  const total = (amount: Value, clears: Value): Value => {
    const sum = dsp.preciseState();
    return sum.set(clears.select(0, sum).add(amount)).single();
  };

  const counted = isNew.and(inLufs(moment).gt(SILENCE_LUFS));
  const index = isNew.select(classOf(inLufs(moment)), step);
  // A class that was last written before the restart is empty.
  const isCurrent = eras.at(index).eq(now);
  const [power, count] = [powers.at(index).mul(isCurrent), counts.at(index).mul(isCurrent)];
  powers.write(index, power.add(moment.mul(counted)));
  counts.write(index, count.add(counted));
  eras.write(index, now);

  const mean = total(moment.mul(counted), restart).div(total(counted, restart).max(1));
  const passes = isNew
    .not()
    .and(step.lt(CLASSES))
    .and(step.ge(classOf(inLufs(mean).sub(RELATIVE_GATE))));
  const gated = total(power.mul(passes), isNew).div(total(count.mul(passes), isNew).max(1));
  return dsp.hold(gated.mul(restart.not()), step.eq(CLASSES).or(restart));
}

export const loudnessMeter = defineNode({
  type: 'loudness',
  family: 'display',
  help: 'Measures loudness in LUFS, by EBU R 128: over 0.4 s, over 3 s, and over all since Play or a reset. Streaming services ask for about -14.',
  keywords: ['lufs', 'ebu r128', 'mastering'],
  inputs: { in: 'audio', reset: 'gate' },
  outputs: { out: 'audio', momentary: 'control', 'short-term': 'control', integrated: 'control' },
  mixes: true,
  channels: 2,
  panel: {
    width: 144,
    height: 3 * LINE_HEIGHT,
    draw: () => Object.values(ROWS).map((name, line) => label({ x: 0, y: lineY(line) }, name)),
    animate: ({ width, display }) =>
      Object.keys(ROWS).map((name, line) => {
        const lufs = display.values[name]?.[0] ?? SILENCE_LUFS;
        return label(
          { x: width, y: lineY(line) },
          `${lufs > SILENCE_LUFS ? lufs.toFixed(1) : '−∞'} LUFS`,
          'end',
          'ink-text',
        );
      }),
  },
  modular({ reset }, dsp) {
    const [left, right] = dsp.stereo('in');
    const length = Math.round(BLOCK_SECONDS * dsp.sampleRate);
    const [count, energy, filled] = [dsp.state(), dsp.preciseState(), dsp.state()];
    const isFull = count.eq(length - 1);
    count.set(isFull.select(0, count.add(1)));
    const gathered = energy.add(weighted(dsp, left).pow(2).add(weighted(dsp, right).pow(2)));
    energy.set(isFull.select(0, gathered));

    let older = gathered.single().mul(1 / length);
    const blocks = Array.from({ length: SHORT_TERM_BLOCKS }, () => {
      const block = dsp.state();
      const next = block.set(isFull.select(older, block));
      older = block;
      return next;
    });
    const meanOf = (latest: number): Value => dsp.sum(blocks.slice(0, latest)).mul(1 / latest);
    const restart = dsp.rising(reset);
    const isWhole = filled
      .set(restart.select(0, filled.add(isFull).min(MOMENTARY_BLOCKS)))
      .eq(MOMENTARY_BLOCKS);
    const moment = meanOf(MOMENTARY_BLOCKS);
    const readings = {
      momentary: inLufs(moment),
      short: inLufs(meanOf(SHORT_TERM_BLOCKS)),
      integrated: inLufs(integrate(dsp, moment, isFull.and(isWhole), count, restart)),
    };
    for (const [name, lufs] of Object.entries(readings)) dsp.show(name, lufs);
    return {
      out: [left, right],
      momentary: readings.momentary,
      'short-term': readings.short,
      integrated: readings.integrated,
    };
  },
});
