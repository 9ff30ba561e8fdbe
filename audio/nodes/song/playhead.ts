// Moves a song's position along its tempo map, round its loop, and to wherever it is sent.
import { type SongTiming, timingOf } from '../../../graph/song/arrangement.ts';
import { beatsInBar, metreAt, metreMapOf, sectionAt, tempoMapOf } from '../../../graph/song/time.ts';
import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';
import { isFirstSample } from '../parts/envelopes.ts';
import { type Cue, cueTable, readCues, twoFloats } from './cues.ts';
import { positionOf, preciseBeat, type SongTime } from './song-time.ts';
import { followSync, type Sync } from './sync.ts';

/**
 * The position runs this many samples ahead, so that an event takes the nearest sample and not the next.
 * It is just short of a half, which is where events fall at common tempos.
 */
export const ROUNDING = 0.49;
const BAR_NUDGE = 1e-7;

const [TEMPO, NEXT_TEMPO, METRE_START, FIRST_BAR, BAR_BEATS, BAR_COUNT, COLUMNS] = [0, 2, 3, 5, 6, 7, 8];

/**
 * A cue wherever the tempo or the metre changes. It has the tempo, and not beats a sample: the low half of so
 * small a number would be taken for silence and dropped, and the song would drift by some samples an hour.
 */
function sections(timing: SongTiming): Cue[] {
  const [tempos, metres] = [tempoMapOf(timing), metreMapOf(timing)];
  const beats = [...new Set([...tempos, ...metres].map(({ at }) => at))].sort((a, b) => a - b);
  const tempoAt = (beat: number): number => sectionAt(tempos, beat).tempo;
  return beats.map((beat, index) => {
    const metre = metreAt(metres, beat);
    const pace = [...twoFloats(tempoAt(beat)), tempoAt(beats[index + 1] ?? beat)];
    return [beat, ...pace, ...twoFloats(metre.at), metre.bar, beatsInBar(metre), metre.count];
  });
}

export interface Playhead extends SongTime {
  /** It moves during a count-in too, when nothing plays. */
  readonly isMoving: Value;
  readonly isCountingIn: Value;
  readonly hasEnded: Value;
  /** The upper number of the metre. */
  readonly countsInBar: Value;
}

export function movePlayhead(dsp: Dsp, sync: Sync | undefined): Playhead {
  // Whole beats are kept apart, so that adding a sample's worth loses nothing however late in the song it is.
  const [nextWhole, nextFraction] = [dsp.state(), dsp.preciseState()];
  const [hasWrapped, wasMoving, wasCountingIn] = [dsp.state(), dsp.state(), dsp.state()];
  const precisely = (name: string): Value => {
    const parts = dsp.table((params) => twoFloats(Number(params[name])));
    return parts.at(0).precise().add(parts.at(1));
  };

  const seeks = sync?.seeks ?? dsp.live('seeks');
  const isSeeking = seeks.ne(dsp.previous(seeks));
  const target =
    sync?.beat ?? preciseBeat({ whole: dsp.live('seek-whole'), fraction: dsp.live('seek-fraction') });
  const landing = target.sub(dsp.live('count-in'));
  const whole = isSeeking.select(landing.floor().single(), nextWhole);
  const fraction = isSeeking.select(landing.fract(), nextFraction);
  const beat = fraction.add(whole);
  const now = { whole, fraction: fraction.single(), jumped: isSeeking.or(hasWrapped) };
  const isCountingIn = wasCountingIn.set(isSeeking.or(wasCountingIn).and(beat.lt(target)));

  const table = dsp.table((params) => cueTable([sections(timingOf(params))]));
  const section = readCues(dsp, table, now, { columns: COLUMNS });
  // Only the host of an export gives a tempo, which then stands for the whole map.
  const hostTempo = dsp.live('tempo');
  const rateOf = (tempo: Value): Value =>
    hostTempo
      .select(hostTempo, tempo)
      .precise()
      .div(60 * dsp.sampleRate);
  const ownRate = rateOf(section.precise(TEMPO));
  const rate = sync ? followSync(dsp, sync, beat, ownRate) : ownRate;

  const [loopStart, loopEnd, end] = [precisely('loop-start'), precisely('loop-end'), precisely('end')];
  const mayLoop = dsp.setting(({ loop }) => Number(loop)).and(dsp.live('once').or(isCountingIn).not());
  const loops = sync ? dsp.value(0) : mayLoop.and(loopEnd.gt(loopStart)).and(beat.lt(loopEnd));
  const hasEnded = sync
    ? dsp.value(0)
    : beat
        .ge(end)
        .and(end.gt(0))
        .and(loops.or(dsp.live('endless')).not());
  // A seek rests for a sample, in which all gates close.
  const rests = isSeeking.and(isFirstSample(dsp).not());
  const isPaused = sync ? sync.running.not() : dsp.live('pause');
  const isMoving = isPaused.or(hasEnded).or(rests).not();
  const isUnderWay = isSeeking.not().and(wasMoving);
  wasMoving.set(isMoving.or(isUnderWay));

  // A sample in which the tempo changes is spent partly at each.
  const samples = isMoving.select(isUnderWay.select(1, dsp.value(1 + ROUNDING).precise()), 0);
  const room = preciseBeat(section.end).sub(beat);
  const spare = samples.sub(room.div(rate));
  const evenStep = samples.mul(rate);
  const step = sync
    ? evenStep
    : spare.gt(0).select(room.add(spare.mul(rateOf(section.column(NEXT_TEMPO)))), evenStep);
  const wraps = hasWrapped.set(loops.and(beat.add(step).ge(loopEnd)));
  const moved = fraction.add(step).sub(wraps.select(loopEnd.sub(loopStart), 0));
  nextWhole.set(whole.add(moved.floor().single()));
  nextFraction.set(moved.fract());

  const bars = beat.sub(section.precise(METRE_START)).div(section.column(BAR_BEATS)).add(BAR_NUDGE);
  return {
    ...now,
    playing: isMoving.and(isCountingIn.or(wraps).not()),
    bar: positionOf(bars.add(section.column(FIRST_BAR))),
    beatsInBar: section.column(BAR_BEATS),
    isMoving,
    isCountingIn,
    hasEnded,
    rate: rate.single(),
    countsInBar: section.column(BAR_COUNT),
  };
}
