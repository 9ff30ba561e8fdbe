import { batch, signal } from '@preact/signals';
import { clamp } from '../../graph/values/taper.ts';

/** In pixels a beat. */
const [FARTHEST, CLOSEST] = [0.02, 800];
/** Pixels left of beat 0, so that a point there can be grasped. */
const MARGIN = 8;

/** Which beats are in view. */
export class Viewport {
  /** The beat at the left edge, but for the margin. */
  readonly start = signal(0);
  readonly zoom = signal(28);
  /** In pixels. It is 0 until the view is drawn. */
  readonly width = signal(0);

  xOf(beat: number): number {
    return MARGIN + (beat - this.start.value) * this.zoom.value;
  }

  beatAt(x: number): number {
    return this.start.value + (x - MARGIN) / this.zoom.value;
  }

  get range(): [from: number, to: number] {
    return [Math.max(0, this.beatAt(0)), this.beatAt(Math.max(this.width.value, 2 * MARGIN))];
  }

  panBy(pixels: number): void {
    this.start.value = Math.max(0, this.start.peek() + pixels / this.zoom.peek());
  }

  /** Keeps the beat at `x` where it is. */
  zoomBy(factor: number, x: number): void {
    const beat = this.beatAt(x);
    batch(() => {
      this.zoom.value = clamp(this.zoom.peek() * factor, FARTHEST, CLOSEST);
      this.panBy(this.xOf(beat) - x);
    });
  }

  fit(from: number, to: number): void {
    batch(() => {
      this.zoom.value = clamp((this.width.peek() * 0.96 - MARGIN) / (to - from), FARTHEST, CLOSEST);
      this.start.value = from;
    });
  }

  shows(beat: number): boolean {
    return this.xOf(beat) >= 0 && this.xOf(beat) <= this.width.value - MARGIN;
  }

  /** Turns the page, if the beat is out of view. */
  reveal(beat: number): void {
    if (!this.shows(beat)) this.panBy(this.xOf(beat) - this.width.peek() * 0.1);
  }
}
