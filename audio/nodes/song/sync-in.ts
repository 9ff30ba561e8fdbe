import { defineNode } from '../../define-node.ts';
import { caption, reading, wholePanel } from '../parts/drawing.ts';
import { samplesSince } from '../parts/envelopes.ts';
import { midiFilter } from '../play/midi.ts';
import { TICKS_PER_BEAT } from './pulses.ts';
import { CONTINUE, SONG_POSITION, START, STOP, SYNC_PORTS, TICK, TICKS_PER_SIXTEENTH } from './sync.ts';

/** A longer wait between ticks is a break, and not a tempo. */
const LONGEST_TICK_SECONDS = 0.25;

export const syncIn = defineNode({
  type: 'sync-in',
  family: 'play',
  help: 'Makes the song follow the MIDI clock, start, stop and song position of another machine or program.',
  keywords: ['midi clock', 'external', 'follow', 'song position'],
  midi: 'input',
  outputs: { tempo: 'control' },
  params: { device: midiFilter.device },
  implicit: { outputs: SYNC_PORTS },
  panel: {
    height: 18,
    draw: () => [],
    animate(view) {
      const tempo = reading(view.display, 'tempo');
      return [caption(wholePanel(view), tempo ? `${tempo.toFixed(1)} bpm` : 'Waiting for a clock')];
    },
  },
  channels: 1,
  controller({ params, set }) {
    let { device } = params;
    let [pulses, seeks, nextTick] = [0, 0, 0];
    // Start and Continue only make ready. It is the next tick that sets off.
    let state: 'stopped' | 'ready' | 'running' = 'stopped';

    function locate(ticks: number): void {
      nextTick = ticks;
      set('ticks', ticks);
      set('seeks', ++seeks);
    }

    function enter(next: typeof state): void {
      state = next;
      set('running', Number(next === 'running'));
    }

    function tick(): void {
      set('pulses', ++pulses);
      if (state === 'stopped') return;
      if (state === 'ready') locate(nextTick);
      enter('running');
      set('ticks', nextTick++);
    }

    return {
      receive(message) {
        if (message.type !== 'midi' || (device && message.device !== device)) return;
        const [status, low = 0, high = 0] = Array.from(message.data);
        if (status === TICK) tick();
        if (status === STOP) enter('stopped');
        if (status === START || status === CONTINUE) enter('ready');
        if (status === START) locate(0);
        if (status === SONG_POSITION) locate((high * 128 + low) * TICKS_PER_SIXTEENTH);
      },
      update(next) {
        device = next.device;
      },
    };
  },
  modular(_, dsp) {
    const pulses = dsp.live('pulses');
    const ticks = pulses.ne(dsp.previous(pulses));
    const waited = dsp.previous(samplesSince(dsp, ticks)).add(1);
    const counts = ticks.and(pulses.gt(1)).and(waited.lt(LONGEST_TICK_SECONDS * dsp.sampleRate));
    // Ticks arrive with some jitter, so the period is a running mean, over a beat once there has been one.
    const [heard, mean] = [dsp.state(), dsp.state()];
    const weight = heard.set(heard.add(counts).min(TICKS_PER_BEAT)).max(1);
    const period = mean.set(counts.select(mean.add(waited.sub(mean).div(weight)), mean));
    const rate = period.select(dsp.value(1 / TICKS_PER_BEAT).div(period.max(1)), 0);
    const tempo = rate.mul(60 * dsp.sampleRate);
    dsp.show('tempo', tempo);
    return {
      tempo,
      'sync-running': dsp.live('running'),
      'sync-seeks': dsp.live('seeks'),
      'sync-ticks': dsp.live('ticks'),
      'sync-rate': rate,
    };
  },
});
