import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { sectionAt } from '../../../graph/song/time.ts';
import type { Timeline } from '../timeline.ts';
import type { Viewport } from '../viewport.ts';

/** How long it glides on with no news of the song. */
const GLIDE_MS = 4000;
/** It is put right when it is this many pixels from where the song is, or this many milliseconds if that is further. */
const [SLACK, SLACK_MS] = [1.5, 15];

interface Glide {
  readonly x: number;
  readonly since: number;
  /** In pixels a millisecond. */
  readonly speed: number;
  readonly animation: Animation;
}

function isOnCourse({ x, since, speed }: Glide, trueX: number, trueSpeed: number): boolean {
  const elapsed = performance.now() - since;
  const error = Math.abs(x + speed * elapsed - trueX);
  return speed === trueSpeed && elapsed < GLIDE_MS / 2 && error <= Math.max(SLACK, SLACK_MS * speed);
}

interface Props {
  readonly timeline: Timeline;
  readonly view: Viewport;
  /** Where it is, if it is in this view at all. */
  beat(): number | undefined;
}

/**
 * While the song plays, the browser animates it, which is smooth however busy the page is and costs the
 * page nothing. It turns the page as it leaves the view, unless the view has been moved away from it.
 */
export function Playhead({ timeline: { transport, arrangement }, view, beat }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [last, glide] = [useRef<number>(undefined), useRef<Glide>(undefined)];

  useSignalEffect(() => {
    const [at, before, line] = [beat(), last.current, element.current];
    last.current = at;
    if (!line) return;
    if (line.hidden !== (at === undefined)) line.hidden = at === undefined;
    if (at === undefined) return;
    if (before !== undefined && before !== at && view.shows(before)) view.reveal(at);

    const { tempo } = sectionAt(arrangement.peek().tempos, transport.position.peek());
    // It waits for the song to move, as the sound may take a while to start.
    const isMoving = transport.isPlaying.value && (glide.current !== undefined || at !== before);
    const [x, speed] = [view.xOf(at), isMoving ? (view.zoom.value * tempo) / 60_000 : 0];
    if (glide.current && isOnCourse(glide.current, x, speed)) return;
    glide.current?.animation.cancel();
    glide.current = undefined;
    line.style.translate = `${Math.round(x)}px`;
    if (speed === 0) return;
    const animation = line.animate({ translate: [`${x}px`, `${x + speed * GLIDE_MS}px`] }, GLIDE_MS);
    glide.current = { x, speed, since: performance.now(), animation };
    animation.startTime = glide.current.since;
  });

  return (
    <div class="ink-playhead-room">
      <div ref={element} class="ink-playhead" />
    </div>
  );
}
