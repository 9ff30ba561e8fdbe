import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PortRef } from '../../../graph/node.ts';
import type { Instrument } from '../../perform/instrument.ts';
import { startLearning } from '../play/midi-learn.ts';
import type { Workbench } from '../workbench.ts';
import { instrumentOf } from './instrument.ts';
import { usePanel } from './use-panel.ts';

const NOTICE_MS = 7000;

/** Keeps the keyboard's focus on Perform, which is another button on each side of the change. */
export function PerformButton({ bench: { performing, editor } }: { bench: Workbench }): JSX.Element {
  const toggle = ({ currentTarget }: { currentTarget: Element }): void => {
    const patcher = currentTarget.closest('.ink-patcher');
    editor.run('perform');
    requestAnimationFrame(() => patcher?.querySelector<HTMLElement>('.ink-perform-button')?.focus());
  };
  return (
    <button type="button" class="ink-perform-button" aria-pressed={performing.value} onClick={toggle}>
      Perform
    </button>
  );
}

/** The panel alone, fitted to the screen. */
export function PerformView({ bench, playButton }: { bench: Workbench; playButton: boolean }): JSX.Element {
  const { editor, sound, learning } = bench;
  const root = useRef<HTMLDivElement>(null);
  const isChoosing = useSignal(false);
  const isUpright = useSignal(innerHeight > innerWidth);

  const intercept = (param: PortRef): boolean => {
    if (!isChoosing.peek()) return false;
    isChoosing.value = false;
    editor.attempt(() => startLearning(bench, param));
    return true;
  };
  const instrument = (): Instrument => ({ ...instrumentOf(bench), intercept });
  const host = usePanel(bench, instrument, { aspect: isUpright.value ? 0.6 : 1.8 }, isUpright.value);

  useLayoutEffect(() => {
    const resizes = new ResizeObserver(([entry]) => {
      if (entry) isUpright.value = entry.contentRect.height > entry.contentRect.width;
    });
    if (root.current) resizes.observe(root.current);
    return () => resizes.disconnect();
  }, []);

  const notice = editor.notice.value;
  useLayoutEffect(() => {
    const timer = setTimeout(() => {
      if (!learning.peek()) editor.notice.value = undefined;
    }, NOTICE_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  const toggleLearning = (): void => {
    isChoosing.value = !isChoosing.value && !learning.value;
    learning.value = undefined;
    editor.notice.value = undefined;
  };
  const toggleFullScreen = (): void =>
    editor.attempt(() =>
      document.fullscreenElement ? document.exitFullscreen() : root.current?.requestFullscreen(),
    );
  // The canvas is out of sight, so none of its commands may edit it.
  const onKeyDown = (event: KeyboardEvent): void => {
    const isPlainEscape = event.key === 'Escape' && !event.shiftKey;
    if (isPlainEscape && (isChoosing.value || learning.value)) toggleLearning();
    else if (isPlainEscape) bench.performing.value = false;
    else if (event.key === 'Escape') editor.run('panic');
    else if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) editor.run('toggle-sound');
    else return;
    event.preventDefault();
  };

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: keys bubble here from the controls
    <div class="ink-perform" ref={root} tabIndex={-1} onKeyDown={onKeyDown}>
      <div class="ink-top-bar">
        <div class="ink-pill">
          {playButton && (
            <button type="button" onClick={() => editor.run('toggle-sound')}>
              {sound.state.value === 'stopped' ? 'Play' : 'Stop'}
            </button>
          )}
          <button
            type="button"
            aria-pressed={isChoosing.value || learning.value !== undefined}
            onClick={toggleLearning}
          >
            MIDI learn
          </button>
          {document.fullscreenEnabled && (
            <button type="button" onClick={toggleFullScreen}>
              Full screen
            </button>
          )}
        </div>
        <div class="ink-pill">
          <PerformButton bench={bench} />
        </div>
      </div>
      <div class="ink-panel-frame">
        <div ref={host} />
      </div>
      <p role="status">{isChoosing.value ? 'Touch the control that should learn.' : notice}</p>
    </div>
  );
}
