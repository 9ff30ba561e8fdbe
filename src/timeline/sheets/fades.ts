// The two handles by which a selected clip of sound is faded in and out.
import type { AudioClip } from '../../../graph/song/audio-clips.ts';
import { endOf } from '../../../graph/song/span.ts';
import { beatAt, secondsAt } from '../../../graph/song/time.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Drag } from '../drag.ts';
import { commit, mapped, selectedOfKind } from '../edits/items.ts';
import type { Timeline } from '../timeline.ts';

export const FADES = ['fadeIn', 'fadeOut'] as const;
type Fade = (typeof FADES)[number];

export const HANDLE_SIZE = 7;

function secondsOf({ arrangement }: Timeline, clip: AudioClip): [start: number, end: number] {
  const { tempos } = arrangement.value;
  return [secondsAt(tempos, clip.at), secondsAt(tempos, endOf(clip))];
}

/** The middle of a handle. It stays inside its clip, so that it can be told from the edge. */
export function xOfFade(timeline: Timeline, clip: AudioClip, fade: Fade): number {
  const { laneView: view, arrangement } = timeline;
  const [start, end] = secondsOf(timeline, clip);
  const beat = beatAt(arrangement.value.tempos, fade === 'fadeIn' ? start + clip.fadeIn : end - clip.fadeOut);
  return clamp(view.xOf(beat), view.xOf(clip.at) + HANDLE_SIZE, view.xOf(endOf(clip)) - HANDLE_SIZE);
}

/** All selected clips of sound get the fade that is dragged on one, to the millisecond. */
export function dragFade(timeline: Timeline, clip: AudioClip, fade: Fade): Drag {
  const { laneView: view, arrangement } = timeline;
  const parts = selectedOfKind(timeline, 'sound');
  const [start, end] = secondsOf(timeline, clip);
  return {
    scrolls: view,
    move({ point }) {
      const time = secondsAt(arrangement.peek().tempos, Math.max(0, view.beatAt(point.x)));
      const seconds = Number(clamp(fade === 'fadeIn' ? time - start : end - time, 0, end - start).toFixed(3));
      commit(
        timeline,
        mapped(parts, (each) => ({ ...each, [fade]: seconds })),
      );
    },
  };
}
