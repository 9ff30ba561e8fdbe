import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { SOURCE_STYLES } from '../chrome/styles.ts';
import type { SourcePaneProps } from './source-options.ts';
import type { SourceSession } from './source-session.ts';

export type { SourcePaneProps };

/** The document's text, live in both directions. While it is malformed, the last good document stays. */
export function SourcePane(props: SourcePaneProps): JSX.Element {
  const { editor } = props;
  const latest = useRef(props);
  latest.current = props;
  const host = useRef<HTMLDivElement>(null);
  const session = useRef<SourceSession>(undefined);
  const error = useSignal<Error>();
  const draft = useSignal<string>();

  useLayoutEffect(() => {
    let isGone = false;
    editor.attempt(async () => {
      const { SourceSession } = await import('./source-session.ts');
      // The last text is read as the pane goes, by when the props may be another editor's.
      let own = latest.current;
      const options = (): SourcePaneProps => {
        if (latest.current.editor === editor) own = latest.current;
        return own;
      };
      if (host.current && !isGone)
        session.current = new SourceSession(host.current, options, { error, draft });
    });
    return () => {
      isGone = true;
      session.current?.end();
      session.current = undefined;
    };
  }, [editor]);

  return (
    <div class="ink-source">
      <style>{SOURCE_STYLES}</style>
      <div class="ink-source-text" ref={host} />
      {draft.value !== undefined && (
        <div role="status">
          <button type="button" class="ink-source-error" onClick={() => session.current?.bringBackDraft()}>
            Your unfinished text was replaced. Bring it back
          </button>
        </div>
      )}
      {error.value && (
        <div role="alert">
          <button type="button" class="ink-source-error" onClick={() => session.current?.goToError()}>
            {error.value.message}
          </button>
        </div>
      )}
    </div>
  );
}
