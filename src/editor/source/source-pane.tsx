import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { SvgError } from '../../../graph/svg/errors.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { SOURCE_STYLES } from '../chrome/styles.ts';
import type { Editor } from '../editor.ts';

export interface SourcePaneProps {
  readonly editor: Editor;
  /** The text to show, if it is more than `editor.text()`. */
  getText?(): string;
  /** Reads what was typed, in place of `parseSvg`. What it throws is shown. */
  parse?(text: string): SvgDocument;
}

/** The least time between two updates, in either direction. A big document gets longer, by what the last one took. */
const MIN_PAUSE_MS = 60;
const PAUSE_PER_MS_OF_WORK = 5;

/** Runs `work` soon after a request, and never so often that it slows a drag. */
function throttled(work: () => void): { request(): void; flush(): void; cancel(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause = MIN_PAUSE_MS;
  const cancel = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const flush = (): void => {
    if (timer === undefined) return;
    cancel();
    const start = performance.now();
    work();
    pause = Math.max(MIN_PAUSE_MS, PAUSE_PER_MS_OF_WORK * (performance.now() - start));
  };
  const request = (): void => {
    timer ??= setTimeout(flush, pause);
  };
  return { request, flush, cancel };
}

function goTo(area: HTMLTextAreaElement, { line, column }: SvgError): void {
  const offset = area.value.split('\n', line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  area.setSelectionRange(offset, offset);
  area.focus();
}

/** The document's text, live in both directions. While it is malformed, the last good document stays. */
export function SourcePane(props: SourcePaneProps): JSX.Element {
  const { editor } = props;
  const latest = useRef(props);
  latest.current = props;
  const field = useRef<HTMLTextAreaElement>(null);
  const error = useSignal<Error>();
  /** Malformed text that an edit on the canvas has replaced. */
  const draft = useSignal<string>();

  useLayoutEffect(() => {
    const area = field.current;
    if (!area) return undefined;
    /** Whether the box holds the user's own text, which is then left alone for as long as it has the focus. */
    let typed = false;
    let loading = false;
    let usesCrLf = false;

    const show = (): void => {
      if (typed && area.matches(':focus')) return;
      const text = latest.current.getText?.() ?? editor.text();
      const { selectionStart, selectionEnd, scrollTop } = area;
      if (typed && error.peek()) draft.value = area.value;
      // A text box turns every line end into LF.
      usesCrLf = text.includes('\r\n');
      area.value = text;
      area.setSelectionRange(selectionStart, selectionEnd);
      area.scrollTop = scrollTop;
      typed = false;
      error.value = undefined;
    };
    const showing = throttled(show);
    const reading = throttled(() => {
      loading = true;
      try {
        const text = usesCrLf ? area.value.replaceAll('\n', '\r\n') : area.value;
        editor.load((latest.current.parse ?? parseSvg)(text), { keepHistory: true, mergeKey: 'source' });
        error.value = undefined;
      } catch (thrown) {
        error.value = thrown instanceof Error ? thrown : new Error(String(thrown));
      }
      loading = false;
    });

    const listening = new AbortController();
    const { signal } = listening;
    const onInput = (): void => {
      typed = true;
      draft.value = undefined;
      reading.request();
    };
    const onBlur = (): void => {
      reading.flush();
      if (!error.peek()) showing.request();
    };
    area.addEventListener('input', onInput, { signal });
    area.addEventListener('blur', onBlur, { signal });
    area.addEventListener('focus', showing.flush, { signal });
    const unsubscribe = editor.document.subscribe(() => loading || showing.request());
    show();
    area.setSelectionRange(0, 0);

    return () => {
      reading.flush();
      showing.cancel();
      unsubscribe();
      listening.abort();
    };
  }, [editor]);

  const bringBack = (): void => {
    const area = field.current;
    if (!area) return;
    area.focus();
    area.value = draft.peek() ?? area.value;
    area.dispatchEvent(new Event('input'));
  };

  const fault = error.value;
  return (
    <div class="ink-source">
      <style>{SOURCE_STYLES}</style>
      <textarea
        ref={field}
        aria-label="SVG source"
        aria-invalid={fault !== undefined}
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
      />
      {draft.value !== undefined && (
        <div role="status">
          <button type="button" class="ink-source-error" onClick={bringBack}>
            Your unfinished text was replaced. Bring it back
          </button>
        </div>
      )}
      {fault && (
        <div role="alert">
          <button
            type="button"
            class="ink-source-error"
            onClick={() => fault instanceof SvgError && field.current && goTo(field.current, fault)}
          >
            {fault.message}
          </button>
        </div>
      )}
    </div>
  );
}
