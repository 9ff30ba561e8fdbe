import { type JSX, render } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { createPatcher, type PatcherHandle, type PatcherOptions } from './create-patcher.ts';
import { PatcherView } from './patcher-view.tsx';

export interface PatcherProps extends PatcherOptions {
  /** Gets the file's text a moment after each change. */
  onChange?(text: string): void;
  /** Runs once, when the patcher has been drawn. */
  onReady?(patcher: PatcherHandle): void;
}

/** Drawing the pictures takes a while in a large patch, so `onChange` waits for a pause in a drag. */
const QUIET_MS = 100;

/**
 * A patcher with its own Play button. It fills its parent, which must have a height. `nodes` and
 * `extensions` are read once, and a new `text` is opened.
 */
export function Patcher(props: PatcherProps): JSX.Element {
  const [patcher] = useState(() => createPatcher(props));
  const latest = useRef(props);
  latest.current = props;
  const known = useRef(props.text);

  useLayoutEffect(() => {
    const { text } = props;
    if (text === undefined || text === known.current) return;
    known.current = text;
    patcher.editor.attempt(() => patcher.load(text));
  }, [patcher, props.text]);

  useLayoutEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const report = (): void => {
      known.current = patcher.text();
      latest.current.onChange?.(known.current);
    };
    patcher.editor.document.subscribe(() => {
      clearTimeout(timer);
      if (latest.current.onChange) timer = setTimeout(report, QUIET_MS);
    });
    latest.current.onReady?.(patcher);
    return () => {
      clearTimeout(timer);
      patcher.dispose();
    };
  }, [patcher]);

  return <PatcherView patcher={patcher} playButton />;
}

export interface MountedPatcher {
  readonly patcher: PatcherHandle;
  /** Stops the sound, empties the element and frees all that the patcher held. */
  unmount(): void;
}

/**
 * Puts a patcher into `element`, for a page that does not use preact.
 * @throws {SvgError} if `options.text` cannot be opened.
 */
export function mountPatcher(element: Element, options: PatcherProps = {}): MountedPatcher {
  let patcher: PatcherHandle | undefined;
  const onReady = (ready: PatcherHandle): void => {
    patcher = ready;
    options.onReady?.(ready);
  };
  render(<Patcher {...options} onReady={onReady} />, element);
  if (!patcher) throw new Error('The patcher could not be drawn.');
  return { patcher, unmount: () => render(null, element) };
}
