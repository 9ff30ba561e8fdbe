import { effect, signal, untracked } from '@preact/signals';
import type { Stamp } from '../../../audio/nodes/song/song-controller.ts';
import { messageOf } from '../../../common/errors.ts';
import { beatsInBar, metreAt } from '../../../graph/song/time.ts';
import { setSong } from '../edits/set-song.ts';
import type { Timeline } from '../timeline.ts';
import { recordKnobs } from './knob-take.ts';
import { NoteTake } from './note-take.ts';
import { recordSound, recoverTake, TAKE_ATTRIBUTE } from './sound-take.ts';

const WRITE_MS = 200;

/** These are made for speech, and spoil music. */
const AS_IT_IS = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

/** Leads what is played to the armed track, and records takes. */
export class SongRecorder {
  /** The id of a track or an audio track. */
  readonly armed = signal<string>();
  readonly isRecording = signal(false);
  readonly countsIn = signal(true);
  /** Seconds by which a sound is moved earlier, beyond the latency that the browser reports. */
  readonly extraLatency = signal(0);
  readonly dispose: () => void;
  readonly #timeline: Timeline;
  #ending: AbortController | undefined;
  #notes: NoteTake | undefined;

  constructor(timeline: Timeline) {
    const { bench } = timeline;
    this.#timeline = timeline;
    const stops = [
      effect(() => {
        const id = this.armed.value;
        const takesNotes = timeline.laneOf(id)?.kind === 'clip';
        bench.noteInput.value = id && takesNotes ? (data) => this.#hear(id, data) : undefined;
      }),
      effect(() => {
        bench.openings.value;
        untracked(() => this.#afterOpening());
      }),
    ];
    this.dispose = () => {
      this.#ending?.abort();
      for (const stop of stops) stop();
    };
  }

  arm(laneId: string | undefined): void {
    const { bench, transport } = this.#timeline;
    const before = this.armed.peek();
    if (before) bench.sound.engine.peek()?.send(before, { type: 'panic' });
    this.armed.value = laneId;
    if (this.#timeline.laneOf(laneId)?.kind !== 'clip') return;
    void bench.midi.open();
    void transport.wake();
  }

  toggle(): void {
    if (this.#ending) this.#ending.abort();
    else this.#start();
  }

  #start(): void {
    const ending = new AbortController();
    this.#ending = ending;
    this.isRecording.value = true;
    this.#timeline.bench.editor.attempt(() =>
      this.#record(ending).finally(() => {
        ending.abort();
        this.#ending = this.#notes = undefined;
        this.isRecording.value = this.#timeline.transport.endless.value = false;
      }),
    );
  }

  #afterOpening(): void {
    const timeline = this.#timeline;
    this.#ending?.abort();
    this.armed.value = undefined;
    for (const { id, attributes } of timeline.arrangement.peek().lanes) {
      const take = attributes[TAKE_ATTRIBUTE];
      if (take) timeline.bench.editor.attempt(() => recoverTake(timeline, id, take));
    }
  }

  #hear(trackId: string, data: readonly number[]): void {
    // Clocks and other system messages are for no track.
    if ((data[0] ?? 0) >= 0xf0) return;
    void this.#timeline.play(trackId, data);
    this.#notes?.hear(data, this.#beat());
  }

  #beat(): number {
    const { remote, position } = this.#timeline.transport;
    return remote.peek()?.beat() ?? position.peek();
  }

  async #record(ending: AbortController): Promise<void> {
    const timeline = this.#timeline;
    const { bench, transport, arrangement } = timeline;
    const { signal } = ending;
    setSong(timeline, {});
    const current = timeline.laneOf(timeline.currentLane.peek());
    if (!timeline.laneOf(this.armed.peek()) && current && current.kind !== 'point') this.arm(current.node.id);
    const lane = timeline.laneOf(this.armed.peek());
    const openings = bench.openings.peek();
    const engine = await transport.wake();
    const stream = lane?.kind === 'sound' ? await openMicrophone() : undefined;
    const starts = new Map<number, Stamp>();
    const stops: (() => void)[] = [];

    const begin = (): void => {
      const [wasPlaying, start] = [transport.isPlaying.peek(), this.#beat()];
      const since = engine?.context.currentTime ?? 0;
      const beat = wasPlaying ? start : transport.position.peek();
      transport.endless.value = true;
      if (!wasPlaying)
        transport.start(this.countsIn.peek() ? beatsInBar(metreAt(arrangement.peek().metres, beat)) : 0);
      else
        for (const stamp of transport.remote.peek()?.stamps().slice(-1) ?? []) starts.set(stamp.time, stamp);
      this.#notes = lane?.kind === 'clip' ? new NoteTake(timeline, lane.node.id, beat) : undefined;
      let last = beat;
      const write = (): void => {
        for (const stamp of transport.remote.peek()?.stamps() ?? [])
          if (stamp.starts && stamp.time >= since) starts.set(stamp.time, stamp);
        if (transport.isPlaying.peek()) last = this.#beat();
        if (bench.openings.peek() === openings) bench.editor.attempt(() => this.#notes?.write(last));
      };
      const timer = setInterval(write, WRITE_MS);
      signal.addEventListener('abort', write);
      stops.push(
        () => clearInterval(timer),
        recordKnobs(timeline, () => transport.remote.peek()?.beat()),
        transport.isPlaying.subscribe(
          (isPlaying) => isPlaying || queueMicrotask(() => transport.isPlaying.peek() || ending.abort()),
        ),
      );
    };

    try {
      if (!engine || signal.aborted) return;
      bench.editor.history.stopMerging();
      if (lane && stream) {
        const extraLatency = this.extraLatency.peek();
        await recordSound(timeline, {
          laneId: lane.node.id,
          engine,
          stream,
          extraLatency,
          ending,
          starts: () => [...starts.values()],
          onReady: begin,
        });
      } else {
        begin();
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
      }
    } finally {
      for (const stop of stops) stop();
      for (const track of stream?.getTracks() ?? []) track.stop();
    }
  }
}

async function openMicrophone(): Promise<MediaStream> {
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: AS_IT_IS });
  } catch (cause) {
    throw new Error(`Nothing is being recorded, as the microphone cannot be opened: ${messageOf(cause)}`, {
      cause,
    });
  }
}
