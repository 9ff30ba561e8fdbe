import { defineNode } from '../../define-node.ts';
import { TICKS_PER_BEAT } from './pulses.ts';
import { preciseBeat, SONG_PORTS, songTimeOf } from './song-time.ts';
import { CONTINUE, SONG_POSITION, START, STOP, TICK, TICKS_PER_SIXTEENTH } from './sync.ts';

const LAST_POSITION = 2 ** 14 - 1;

export const syncOut = defineNode({
  type: 'sync-out',
  family: 'play',
  help: "Sends the song's MIDI clock, start, stop and song position, for another machine or program to follow.",
  keywords: ['midi clock', 'external', 'song position'],
  midi: 'output',
  params: { device: { default: '', device: 'output', help: 'The MIDI device to send to. Empty means any.' } },
  implicit: { inputs: SONG_PORTS },
  channels: 1,
  controller({ params, services, report }) {
    let { device } = params;
    let isRunning = false;
    // Messages wait until their sound is heard. One that is sent in between must not overtake them.
    let latest = 0;
    const send = (...data: number[]): void => services.sendMidi?.(data, device, latest);
    if (!services.sendMidi) report({ kind: 'warning', text: 'MIDI cannot be sent from here.' });

    function stop(): void {
      if (isRunning) send(STOP);
      isRunning = false;
    }

    function tick(count: number): void {
      // A song position counts sixteenths, so the follower can only join on one.
      if (!isRunning && count % TICKS_PER_SIXTEENTH !== 0) return;
      if (!isRunning) {
        const position = Math.min(count / TICKS_PER_SIXTEENTH, LAST_POSITION);
        if (position > 0) send(SONG_POSITION, position % 128, position >> 7);
        send(position > 0 ? CONTINUE : START);
      }
      isRunning = true;
      send(TICK);
    }

    return {
      event({ values: [count = -1], delay }) {
        latest = delay;
        if (count < 0) stop();
        else tick(count);
      },
      update(next) {
        if (next.device !== device) stop();
        device = next.device;
      },
      dispose: stop,
    };
  },
  modular(inputs, dsp) {
    const time = songTimeOf(inputs);
    const ticks = preciseBeat(time).mul(TICKS_PER_BEAT).add(1e-5);
    const isTick = dsp.rising(ticks.fract().lt(0.5).and(time.playing));
    // One kind of event for both, as only those of one kind arrive in their order.
    dsp.emit('clock', isTick.or(dsp.falling(time.playing)), isTick.select(ticks.floor().single(), -1));
    return {};
  },
});
