// Keeps a text editor and the document in step. It brings CodeMirror, so the pane imports it on demand.
import type { Signal } from '@preact/signals';
import { SvgError } from '../../../graph/svg/errors.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { svgLanguage } from '../../text-editor/svg-language.ts';
import { type TextMark, TextView } from '../../text-editor/text-view.ts';
import { findTag } from './find-tag.ts';
import type { SourcePaneProps } from './source-options.ts';
import { throttled } from './throttled.ts';

/** Each is searched for in the text. */
const MOST_MARKS = 30;
/** A text this long takes a noticeable time to read, so reading waits for a pause in the typing. */
const LONG_TEXT = 200_000;
const LONG_TEXT_PAUSE_MS = 500;

export interface SourceState {
  /** Why the text cannot be read. */
  readonly error: Signal<Error | undefined>;
  /** Malformed text that an edit on the canvas has replaced. */
  readonly draft: Signal<string | undefined>;
}

export class SourceSession {
  readonly #options: () => SourcePaneProps;
  readonly #state: SourceState;
  readonly #view: TextView;
  readonly #showing = throttled(() => this.#show());
  readonly #reading = throttled(() => this.#read());
  readonly #stops: (() => void)[];
  /** Whether the view holds the user's own text, which is then left alone for as long as it has the focus. */
  #isTyped = false;
  #isLoading = false;
  #usesCrLf = false;

  constructor(parent: HTMLElement, options: () => SourcePaneProps, state: SourceState) {
    const { editor } = options();
    this.#options = options;
    this.#state = state;
    this.#view = new TextView({
      parent,
      label: 'SVG source',
      language: svgLanguage((attributes, attribute) => options().suggest?.(attributes, attribute) ?? []),
      onInput: () => {
        this.#isTyped = true;
        state.draft.value = undefined;
        if (this.#view.length > LONG_TEXT) this.#reading.defer(LONG_TEXT_PAUSE_MS);
        else this.#reading.request();
      },
      onFocus: this.#showing.flush,
      onBlur: () => {
        this.#reading.flush();
        if (!state.error.peek()) this.#showing.request();
      },
    });
    this.#show();
    this.#stops = [
      editor.document.subscribe(() => {
        if (this.#isLoading) return;
        if (this.#view.length > LONG_TEXT) this.#showing.defer(LONG_TEXT_PAUSE_MS);
        else this.#showing.request();
      }),
      editor.selection.subscribe(() => this.#followSelection()),
    ];
  }

  goToError(): void {
    const [mark] = this.#errorMarks();
    if (mark) this.#view.select(mark.from);
    this.#view.focus();
  }

  bringBackDraft(): void {
    this.#view.focus();
    this.#view.type(this.#state.draft.peek() ?? this.#view.text);
  }

  end(): void {
    this.#reading.flush();
    for (const stop of this.#stops) stop();
    this.#view.destroy();
    this.#showing.cancel();
  }

  #show(): void {
    if (this.#isTyped && this.#view.hasFocus) return;
    const { editor, getText = editor.text } = this.#options();
    const { error, draft } = this.#state;
    if (this.#isTyped && error.peek()) draft.value = this.#view.text;
    const text = getText();
    this.#usesCrLf = text.includes('\r\n');
    this.#view.show(text);
    this.#isTyped = false;
    error.value = undefined;
    this.#mark();
    this.#followSelection();
  }

  #read(): void {
    const { editor, parse = parseSvg } = this.#options();
    const { text } = this.#view;
    this.#isLoading = true;
    try {
      editor.load(parse(this.#usesCrLf ? text.replaceAll('\n', '\r\n') : text), {
        keepHistory: true,
        mergeKey: 'source',
      });
      this.#state.error.value = undefined;
    } catch (thrown) {
      this.#state.error.value = thrown instanceof Error ? thrown : new Error(String(thrown));
    }
    this.#isLoading = false;
    this.#mark();
  }

  #errorMarks(): TextMark[] {
    const error = this.#state.error.peek();
    if (!(error instanceof SvgError)) return [];
    const from = this.#view.offsetOf(error.line, error.column);
    return [{ from, to: from + 1, message: error.message }];
  }

  #mark(): void {
    const isMalformed = this.#state.error.peek() !== undefined;
    const faults = (isMalformed ? [] : (this.#options().faults?.() ?? []))
      .slice(0, MOST_MARKS)
      .flatMap(({ element, message }) => {
        const tag = findTag(this.#view.text, element);
        return tag ? [{ ...tag, message }] : [];
      });
    this.#view.mark([...this.#errorMarks(), ...faults], isMalformed);
  }

  #followSelection(): void {
    const [element] = this.#options().editor.selection.peek();
    const tag = element && !this.#view.hasFocus && findTag(this.#view.text, element);
    if (tag) this.#view.select(tag.from, tag.to);
  }
}
