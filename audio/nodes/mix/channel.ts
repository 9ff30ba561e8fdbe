import { isAudible } from '../../../graph/song/arrangement.ts';
import { defineNode } from '../../define-node.ts';
import type { Value } from '../../dsp/value.ts';
import { decibels, loudness } from '../common-params.ts';
import { levelMeter, showPeaks } from '../display/level-meter.ts';
import { isFirstSample, smooth, untilSilent } from '../parts/envelopes.ts';
import { gainOf } from '../parts/notes.ts';

/** The fader is shut at the bottom of its travel. */
const SHUT_DB = -60;
const MUTE_SECONDS = 0.02;

export const channel = defineNode({
  type: 'channel',
  family: 'mix',
  help: "A mixing desk's strip: a fader, pan, mute, solo, a meter, and two sends after the fader, for a shared reverb or echo.",
  keywords: ['channel strip', 'fader', 'mute', 'solo', 'aux send'],
  inputs: { in: 'audio' },
  outputs: { out: 'audio', a: 'audio', b: 'audio' },
  params: {
    level: decibels(0, SHUT_DB, 12),
    pan: { default: 0, min: -1, max: 1, help: 'At equal power, and with no loss in the middle.' },
    'send-a': loudness(0),
    'send-b': loudness(0),
    mute: { default: false },
    solo: { default: false, help: 'While any channel is soloed, only those that are can be heard.' },
  },
  implicit: {
    amongPeers: true,
    params: { audible: { default: true } },
    derive: (channels, params) => ({ audible: isAudible(channels, params) }),
  },
  mixes: true,
  channels: 2,
  panel: levelMeter,
  modular({ level, pan, 'send-a': sendA, 'send-b': sendB }, dsp) {
    const audible = dsp.setting((params) => Number(Reflect.get(params, 'audible')));
    const open = untilSilent(smooth(dsp, audible, MUTE_SECONDS, isFirstSample(dsp)));
    const gain = gainOf(level.min(48)).mul(level.sub(SHUT_DB).clamp(0, 1)).mul(open);
    const sideGain = (side: 1 | -1): Value => pan.clamp(-1, 1).mul(side).add(1).sqrt().mul(gain);
    const [inLeft, inRight] = dsp.stereo('in');
    const [left, right] = [inLeft.mul(sideGain(-1)), inRight.mul(sideGain(1))];
    showPeaks(dsp, [left, right]);
    return {
      out: [left, right],
      a: [left.mul(sendA), right.mul(sendA)],
      b: [left.mul(sendB), right.mul(sendB)],
    };
  },
});
