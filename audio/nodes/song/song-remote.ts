// A playing song, as the main thread steers and reads it.
import type { Engine } from '../../engine.ts';
import type { SongCommand, Stamp } from './song-controller.ts';

export interface SongRemote {
  send(command: SongCommand, value: number | boolean): void;
  /** Recent ones, oldest first. */
  stamps(): Stamp[];
  /** The beat that is coming out of the speakers. There is none until the last seek has been heard. */
  beat(): number | undefined;
  hasEnded(): boolean;
}

/** Seconds from when the engine makes a sample until it is heard. */
export function outputLatencyOf(context: BaseAudioContext): number {
  const { baseLatency = 0, outputLatency = 0 } = context as Partial<AudioContext>;
  return baseLatency + outputLatency;
}

export function songRemote(engine: Engine, songId: string): SongRemote {
  const reader = engine.watch(songId);
  const heardTime = (): number => engine.context.currentTime - outputLatencyOf(engine.context);

  function read(): { stamps: Stamp[]; heard: Stamp | undefined } {
    const { stamps: numbers = [], seeks: asked = [] } = reader.read()?.values ?? {};
    const stamps: Stamp[] = [];
    for (let at = 0; at < numbers.length; at += 5) {
      const [time = 0, beat = 0, speed = 0, seeks = 0, change = 0] = Array.prototype.slice.call(
        numbers,
        at,
        at + 5,
      );
      stamps.push({ time, beat, speed, seeks, starts: change > 0, ends: change < 0 });
    }
    const heard = stamps.findLast(({ time }) => time <= heardTime());
    return { stamps, heard: heard?.seeks === asked[0] ? heard : undefined };
  }

  return {
    send: (name, value) => engine.send(songId, { type: 'set', name, value: Number(value) }),
    stamps: () => read().stamps,
    beat() {
      const { heard } = read();
      return heard && heard.beat + (heardTime() - heard.time) * heard.speed;
    },
    hasEnded: () => read().heard?.ends ?? false,
  };
}
