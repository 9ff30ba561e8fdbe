import type { JSX } from 'preact';
import type { AudioClip } from '../../../graph/song/audio-clips.ts';
import { endOf } from '../../../graph/song/span.ts';
import { secondsAt } from '../../../graph/song/time.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import { clamp } from '../../../graph/values/taper.ts';
import type { Timeline } from '../timeline.ts';

const FRAMES_A_PEAK = 256;
const COLUMN = 2;

const peaksBySound = new WeakMap<Float32Array, Float32Array>();

/** The loudest sample of each short stretch, so that drawing need not read the whole sound again. */
function peaksOf(samples: Float32Array): Float32Array {
  const known = peaksBySound.get(samples);
  if (known) return known;
  const peaks = new Float32Array(Math.ceil(samples.length / FRAMES_A_PEAK));
  for (let frame = 0; frame < samples.length; frame++) {
    const index = Math.floor(frame / FRAMES_A_PEAK);
    peaks[index] = Math.max(peaks[index] ?? 0, Math.abs(samples[frame] ?? 0));
  }
  peaksBySound.set(samples, peaks);
  return peaks;
}

/** A clip's sound with its gain and fades. `box` is in the lane, and the drawing starts at its left edge. */
export function Waveform({
  timeline,
  clip,
  box,
}: {
  timeline: Timeline;
  clip: AudioClip;
  box: Box;
}): JSX.Element | null {
  const { laneView: view, arrangement, bench } = timeline;
  const { samples, sampleRate = 1, problem } = bench.files(clip.file) ?? { problem: 'Its file is missing.' };
  if (!samples)
    return (
      <text x={5} y={box.y + 18}>
        {problem}
      </text>
    );
  const [peaks, middle] = [peaksOf(samples), box.y + box.height / 2];
  const timeOf = (beat: number): number => secondsAt(arrangement.value.tempos, beat);
  const [start, end] = [timeOf(clip.at), timeOf(endOf(clip))];
  const fadeAt = (time: number): number =>
    clamp((time - start) / (clip.fadeIn || 1e-9), 0, 1) * clamp((end - time) / (clip.fadeOut || 1e-9), 0, 1);
  let [wave, fades] = ['', ''];
  for (let x = 0; x < box.width; x += COLUMN) {
    const [beat, next] = [view.beatAt(box.x + x), view.beatAt(box.x + x + COLUMN)];
    const inside = Math.max(0, beat - clip.at + clip.from);
    const origin = timeOf(beat - (clip.loop ? inside % clip.loop : inside)) - clip.trim;
    const [from = 0, to = 0] = [beat, next].map(
      (each) => ((timeOf(each) - origin) * sampleRate) / FRAMES_A_PEAK,
    );
    const peak = peaks
      .subarray(Math.floor(from), Math.ceil(to))
      .reduce((most, each) => Math.max(most, each), 0);
    const fade = fadeAt(timeOf(next) - 1e-6);
    const reach = Math.max(0.5, (Math.min(1, peak * fade * 10 ** (clip.gain / 20)) * box.height) / 2);
    wave += `M${x + 1} ${(middle - reach).toFixed(1)}v${(2 * reach).toFixed(1)}`;
    if (fade < 1 && next < endOf(clip))
      fades += `M${x} ${box.y - 2}h${COLUMN}v${((1 - fade) * (box.height + 4)).toFixed(1)}h${-COLUMN}z`;
  }
  return (
    <>
      <path class="ink-wave" d={wave} />
      <path class="ink-fades" d={fades} />
    </>
  );
}
