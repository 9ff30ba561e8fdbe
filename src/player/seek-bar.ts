import type { Progress } from '../../audio/node-type.ts';
import { formatClock } from '../../graph/values/format-clock.ts';

const TICK_MS = 200;

/** A slider and a clock for a song. It follows the song, and calls `onEnd` when that ends, until `signal` aborts. */
export function seekBar(progress: Progress, onEnd: () => void, signal: AbortSignal): HTMLElement {
  const [bar, slider, clock] = [
    document.createElement('div'),
    document.createElement('input'),
    document.createElement('span'),
  ];
  Object.assign(slider, { type: 'range', min: '0', step: '1', ariaLabel: 'Position' });
  bar.setAttribute('part', 'position');
  bar.append(slider, clock);
  let hadEnded = false;

  function show(): void {
    const { position, length, hasEnded } = progress;
    slider.max = String(Math.ceil(length));
    if (!slider.matches(':active')) slider.value = String(hasEnded ? slider.max : position);
    slider.ariaValueText = `${formatClock(position)} of ${formatClock(length)}`;
    clock.textContent = `${formatClock(position)} / ${formatClock(length)}`;
    if (hasEnded && !hadEnded) onEnd();
    hadEnded = hasEnded;
  }

  slider.oninput = () => {
    progress.seek(slider.valueAsNumber);
    show();
  };
  const timer = setInterval(show, TICK_MS);
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    bar.remove();
  });
  show();
  return bar;
}
