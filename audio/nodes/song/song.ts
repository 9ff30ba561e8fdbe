import { drawArrangement } from '../../../drawing/song/arrangement.ts';
import type { NumberParam, TextParam } from '../../../graph/node-spec.ts';
import { endOfSong } from '../../../graph/song/arrangement.ts';
import { SONG_LIMITS } from '../../../graph/song/limits.ts';
import { checkMetre, markerNotation, metreNotation, tempoNotation } from '../../../graph/song/marks.ts';
import { defineNode } from '../../define-node.ts';
import type { Dsp } from '../../dsp/dsp.ts';
import { caption, reading, wholePanel } from '../parts/drawing.ts';
import { samplesSince } from '../parts/envelopes.ts';
import { movePlayhead, type Playhead } from './playhead.ts';
import { STEPS_PER_BEAT, songPulses } from './pulses.ts';
import { songController } from './song-controller.ts';
import { songProgress } from './song-progress.ts';
import { SONG_PORTS, songOutputs } from './song-time.ts';
import { SYNC_PORTS, syncOf } from './sync.ts';

const beats = (initial: number, help: string): NumberParam & { readonly fixed: true } => ({
  default: initial,
  min: 0,
  max: SONG_LIMITS.beats,
  taper: 'square',
  fixed: true,
  tabled: true,
  hidden: true,
  help,
});

const list = (check: TextParam['check'], help: string): TextParam => ({
  default: '',
  hidden: true,
  multiline: true,
  check,
  help,
});

const CLICK_SECONDS = 0.04;

/** A blip on each count, a fifth higher on the first of a bar. */
function playMetronome(dsp: Dsp, { bar, countsInBar, isMoving, isCountingIn }: Playhead): void {
  const counts = bar.fraction.mul(countsInBar).add(1e-6);
  const clicks = dsp.rising(counts.fract().lt(0.1).and(isMoving)).and(dsp.live('metronome').or(isCountingIn));
  const seconds = samplesSince(dsp, clicks).div(dsp.sampleRate);
  const left = seconds.div(CLICK_SECONDS).oneMinus();
  const hertz = dsp.hold(counts.lt(1).select(1500, 1000), clicks);
  const click = dsp.rarely(left.gt(0), () => seconds.mul(hertz).sinCycles().mul(left.pow(3)).mul(0.35));
  dsp.play([click, click]);
}

/** Tells the main thread where the song was at a known time, at each change of pace and on each beat. */
function reportPosition(dsp: Dsp, playhead: Playhead): void {
  const { whole, fraction, bar, jumped, playing, isMoving, rate, hasEnded } = playhead;
  const starts = dsp.rising(playing);
  const speed = isMoving.select(rate.mul(dsp.sampleRate), 0);
  const isNews = jumped
    .or(starts)
    .or(speed.ne(dsp.previous(speed)))
    .or(whole.ne(dsp.previous(whole)));
  dsp.emit('stamp', isNews, whole, fraction, speed, dsp.live('seeks'), starts.sub(hasEnded));
  dsp.show('bar', bar.whole);
  dsp.show('count', bar.fraction.mul(playhead.countsInBar).floor());
}

export const song = defineNode({
  type: 'song',
  family: 'sequence',
  help: 'Keeps the time of a song: its tempo, metre, markers and loop. Tracks and automation follow it with no cable, and its outputs are those of a clock.',
  keywords: ['timeline', 'arrangement', 'transport', 'tempo'],
  songRole: 'song',
  outputs: { out: 'gate', beat: 'gate', bar: 'gate', ticks: 'gate' },
  params: {
    tempo: {
      default: 120,
      min: 1,
      max: 1000,
      unit: 'bpm',
      taper: 'square',
      fixed: true,
      tabled: true,
      help: 'Quarter notes a minute, until the first change.',
    },
    metre: { default: '4/4', check: checkMetre },
    swing: { default: 0, min: 0, max: 0.5, help: 'How late every second pulse of `out` is, in steps.' },
    step: { default: '1/16', options: ['1/2', '1/4', '1/8', '1/8 triplet', '1/16', '1/16 triplet', '1/32'] },
    loop: {
      default: false,
      help: 'Goes round from `loop-start` to `loop-end`. A render plays straight through.',
    },
    'loop-start': beats(0, 'In beats, which are quarter notes counted from 0.'),
    'loop-end': beats(16, 'In beats.'),
    length: beats(0, 'In beats. At 0, the song ends with its last clip or point.'),
    tempos: list(tempoNotation.check, 'Changes of tempo: `at 16: 140; at 32: 96.5`.'),
    metres: list(metreNotation.check, 'Changes of metre: `at 64: 6/8`.'),
    markers: list(markerNotation.check, 'Named places: `at 0 [Intro]; at 32 [Chorus]`.'),
  },
  implicit: {
    inputs: SYNC_PORTS,
    outputs: SONG_PORTS,
    params: { end: beats(0, 'Where it stops.') },
    derive: (nodes, params) => ({ end: endOfSong(nodes, params) }),
  },
  panel: {
    width: 56,
    height: 22,
    between: true,
    draw: () => [],
    overview: drawArrangement,
    animate: (view) => [
      caption(
        wholePanel(view),
        `${reading(view.display, 'bar') + 1}.${reading(view.display, 'count') + 1}`,
        'ink-text',
      ),
    ],
  },
  channels: 1,
  hosted: { role: 'time' },
  controller: songController,
  progress: songProgress,
  modular(inputs, dsp) {
    const playhead = movePlayhead(dsp, syncOf(inputs, dsp));
    playMetronome(dsp, playhead);
    reportPosition(dsp, playhead);
    return {
      ...songPulses(dsp, playhead, STEPS_PER_BEAT[inputs.step], inputs.swing),
      ...songOutputs(playhead),
    };
  },
});
