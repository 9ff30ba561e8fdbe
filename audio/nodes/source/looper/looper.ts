import type { Box } from '../../../../graph/svg/geometry.ts';
import { defineNode } from '../../../define-node.ts';
import type { Panel } from '../../../panel.ts';
import { longestTime, loudness, share } from '../../common-params.ts';
import { well } from '../../display/plot.ts';
import { boxes, caption, reading } from '../../parts/drawing.ts';
import { samplesSince } from '../../parts/envelopes.ts';
import { columnOf } from '../../sequence/grid.ts';
import { looperController } from './looper-controller.ts';

/** Recording fades in and out over this long, so the end of a loop fades into its start. */
const FADE_SECONDS = 0.005;
const [BUTTON_HEIGHT, BAR_HEIGHT] = [24, 6];

const buttonAt = ({ width }: Pick<Box, 'width'>, index: number): Box =>
  columnOf({ x: 0, y: 0, width, height: BUTTON_HEIGHT }, index, 2, 4);
const barOf = ({ width }: Pick<Box, 'width'>): Box => ({
  x: 0,
  y: BUTTON_HEIGHT + 4,
  width,
  height: BAR_HEIGHT,
});

const pedals: Panel<unknown> = {
  width: 132,
  height: BUTTON_HEIGHT + 4 + BAR_HEIGHT,
  draw: (view) => [
    ...boxes('ink-cell', [buttonAt(view, 0), buttonAt(view, 1)], 4),
    caption(buttonAt(view, 0), 'Record', 'ink-text'),
    caption(buttonAt(view, 1), 'Clear', 'ink-text'),
    well(barOf(view)),
  ],
  animate(view) {
    const [isWriting, isWanted] = [reading(view.display, 'writing'), reading(view.display, 'wanted')];
    const state = isWriting ? 'Finish' : 'Waiting';
    return [
      ...boxes('ink-on', [{ ...barOf(view), width: view.width * reading(view.display, 'playhead') }], 3),
      ...(isWriting || isWanted
        ? [
            ...boxes(isWriting ? 'ink-hot' : 'ink-on', [buttonAt(view, 0)], 4),
            caption(buttonAt(view, 0), state, 'ink-text'),
          ]
        : []),
    ];
  },
  controls: (view) => [
    {
      label: 'Record',
      state: reading(view.display, 'wanted') > 0,
      box: buttonAt(view, 0),
      press: ({ send }) => send({ type: 'set', name: 'toggle', value: 1 }),
    },
    {
      label: 'Clear',
      box: buttonAt(view, 1),
      press: ({ send }) => send({ type: 'set', name: 'clear', value: 1 }),
    },
  ],
};

export const looper = defineNode({
  type: 'looper',
  family: 'source',
  help: 'Records a loop and plays it round. Recording again overdubs. With a clock it starts and ends on a pulse, so cable the bar to it. The loop is saved in the patch.',
  keywords: ['loop pedal', 'overdub', 'record', 'sound on sound'],
  inputs: { in: 'audio', record: 'gate', clear: 'gate', clock: 'gate' },
  outputs: { out: 'audio' },
  params: {
    file: { default: '', file: 'audio', hidden: true, help: 'The loop.' },
    feedback: { ...share(1), help: 'How much of the loop is kept under an overdub.' },
    level: loudness(1),
    dry: { ...loudness(1), help: 'How much of the input is heard.' },
    'max-time': { ...longestTime(60), help: 'The longest that a recording can be.' },
  },
  mixes: true,
  channels: 2,
  panel: pedals,
  hosted: { role: 'none' },
  controller: looperController,
  modular({ record, clear, clock, feedback, level, dry, 'max-time': longest }, dsp) {
    const { audio, sampleRate } = dsp;
    const fileStep = (audio?.sampleRate ?? sampleRate) / sampleRate;
    const fileLength = Math.round((audio?.channels[0]?.length ?? 0) / fileStep);
    const capacity = Math.max(Math.round(longest * sampleRate), fileLength);
    // Until something is recorded or cleared, the loop is the file, which is copied into memory as it plays.
    const [ahead, ownLength, copied] = [dsp.preciseState(), dsp.preciseState(), dsp.preciseState()];
    const [isOwn, wasOn, fade, wasFull] = [dsp.state(), dsp.state(), dsp.state(), dsp.state()];
    const reloads = dsp.rising(dsp.live('reload'));
    const clears = dsp.rising(clear.max(dsp.live('clear')));
    const isWanted = record.max(dsp.live('record')).isHigh();
    const tick = dsp.connected('clock') ? dsp.rising(clock) : dsp.value(1);

    const known = clears.select(0, isOwn.and(reloads.not()).select(ownLength, fileLength));
    const wasFirstPass = known.eq(0).and(wasOn).and(clears.not());
    const isFull = wasFull.set(wasFirstPass.and(ahead.ge(capacity)).or(wasFull.and(isWanted)));
    const isOn = wasOn.set(tick.select(isWanted, wasOn).and(isFull.or(clears).not()));
    const closes = wasFirstPass.and(isOn.not());
    const length = ownLength.set(closes.select(ahead, known));
    isOwn.set(isOwn.and(reloads.not()).or(clears).or(closes));

    // The pulse that is nearest to the seam starts the loop again, so that the two cannot drift apart.
    const sinceTick = samplesSince(dsp, tick);
    const isNearSeam = ahead.min(length.sub(ahead)).lt(dsp.previous(sinceTick).mul(0.5));
    const isRunning = length.gt(0).select(dsp.hold(1, tick), isOn);
    const restarts = length.gt(0).and(ahead.ge(length).or(tick.and(isNearSeam)));
    const position = restarts.or(clears).or(reloads).or(isRunning.not()).select(0, ahead);
    ahead.set(position.add(isRunning));
    const valid = reloads.select(0, copied);
    copied.set(valid.max(position.add(1)));

    const step = 1 / (FADE_SECONDS * sampleRate);
    const writing = fade.set(clears.select(0, fade.add(isOn.select(step, -step)).clamp(0, 1)));
    const [left = dsp.value(0), right = left] = dsp.stereo('in').map((input, side) => {
      const [memory, samples] = [dsp.store(capacity), audio?.channels[side] ?? audio?.channels[0]];
      const filed = samples?.length ? dsp.table(samples).read(position.mul(fileStep)) : 0;
      const old = position.lt(valid).select(memory.at(position), filed).mul(length.gt(0));
      const layered = old.mul(dsp.value(1).mix(feedback.clamp(0, 1), writing)).add(input.mul(writing));
      memory.write(position, layered);
      dsp.emit(side === 0 ? 'left' : 'right', writing, position, layered);
      return input.mul(dry).add(old.mul(level.mul(isRunning)));
    });
    dsp.emit('done', dsp.falling(writing.gt(0)).or(clears), length, sampleRate);
    dsp.emit('start', dsp.rising(isOn), length, sampleRate);
    dsp.show('wanted', isWanted);
    dsp.show('writing', isOn);
    dsp.show('playhead', position.div(length.select(length, capacity)).single());
    return { out: [left, right] };
  },
});
