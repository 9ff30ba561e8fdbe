// Putting sound files on an audio track.
import { messageOf } from '../../../common/errors.ts';
import { type AudioClip, newAudioClip } from '../../../graph/song/audio-clips.ts';
import { tidyBeats } from '../../../graph/song/notation.ts';
import { beatAt, secondsAt } from '../../../graph/song/time.ts';
import { chooseFiles } from '../../editor/index.ts';
import type { Timeline } from '../timeline.ts';
import { addItems } from './items.ts';

/** Lays files end to end, from a beat on. */
export async function addSounds(
  timeline: Timeline,
  laneId: string,
  beat: number,
  files: readonly File[],
): Promise<void> {
  const { assets, services } = timeline.bench;
  const clips: AudioClip[] = [];
  let at = beat;
  for (const file of files) {
    const { id } = await assets.add(file);
    const sound = await services.loadAudio?.(id, new OfflineAudioContext(1, 1, 48_000)).catch((cause) => {
      throw new Error(`"${file.name}" was not added. ${messageOf(cause)}`, { cause });
    });
    const { tempos } = timeline.arrangement.peek();
    const seconds = (sound?.channels[0]?.length ?? 0) / (sound?.sampleRate ?? 1);
    const length = Math.max(
      0.001,
      Math.ceil((beatAt(tempos, secondsAt(tempos, at) + seconds) - at) * 1000) / 1000,
    );
    clips.push(newAudioClip({ at, length, file: id, name: file.name.replace(/\.\w+$/, '') }));
    at = tidyBeats(at + length);
  }
  const lane = timeline.laneOf(laneId);
  if (lane && clips.length > 0) addItems(timeline, lane, clips);
}

export function chooseSounds(timeline: Timeline, laneId: string, beat: number): void {
  timeline.bench.editor.attempt(async () =>
    addSounds(timeline, laneId, beat, await chooseFiles('audio/*,.aif,.aiff', true)),
  );
}
