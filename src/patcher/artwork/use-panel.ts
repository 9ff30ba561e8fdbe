import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { changesArtwork } from '../../../graph/artwork/named-shapes.ts';
import type { Instrument } from '../../perform/instrument.ts';
import type { PanelOptions } from '../../perform/panel-view.ts';
import type { Workbench } from '../workbench.ts';

/** Shows a panel in the element that gets the ref, and draws it again when the artwork, the wiring or `key` changes. */
export function usePanel(
  { editor, patch }: Workbench,
  instrument: () => Instrument,
  options: Omit<PanelOptions, 'signal'>,
  key: unknown,
): RefObject<HTMLDivElement | null> {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    let showing = new AbortController();
    const show = (): void => {
      showing.abort();
      showing = new AbortController();
      const { signal } = showing;
      editor.attempt(async () => {
        const { showPanel } = await import('../../perform/panel-view.ts');
        if (host.current && !signal.aborted) showPanel(host.current, instrument(), { ...options, signal });
      });
    };
    const stops = [
      editor.document.subscribe((diff) => changesArtwork(diff) && show()),
      patch.subscribe(({ rewired }) => rewired && show()),
    ];
    show();
    return () => {
      for (const stop of stops) stop();
      showing.abort();
    };
  }, [editor, key]);
  return host;
}
