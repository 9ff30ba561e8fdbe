// CodeMirror, set up once for the source pane and for programs. Import it on demand: it is large.
import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { type ChangeSpec, Compartment, EditorState, type Extension, Transaction } from '@codemirror/state';
import { drawSelection, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const color = (name: string, light: string, dark: string): string =>
  `var(--ink-${name}, light-dark(${light}, ${dark}))`;
const [SURFACE, BORDER] = [color('surface', '#ffffff', '#21232b'), color('border', '#d5d2c9', '#3a3e4a')];
const [MUTED, ACCENT] = [color('muted', '#63666f', '#a0a4b0'), color('accent', '#3558d6', '#8aa4ff')];
const SELECTED = `color-mix(in srgb, ${ACCENT} 20%, transparent)`;

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '12px', background: SURFACE },
  '&.cm-focused': { outline: `1px solid ${ACCENT}`, outlineOffset: '-1px' },
  '.cm-scroller': { fontFamily: 'ui-monospace, monospace', lineHeight: '1.5', overflow: 'auto' },
  '.cm-cursor': { borderLeftColor: 'currentColor' },
  '.cm-gutters': { color: MUTED, background: SURFACE, border: '0' },
  '.cm-selectionBackground': { background: `${SELECTED} !important` },
  '.cm-panels, .cm-tooltip': { color: 'inherit', background: SURFACE, borderColor: BORDER },
  '.cm-textfield, .cm-button': {
    color: 'inherit',
    background: 'none',
    border: `1px solid ${BORDER}`,
    borderRadius: '4px',
    fontSize: '12px',
  },
  '.cm-panel.cm-search [name=close]': { color: 'inherit' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { color: 'inherit', background: SELECTED },
  '.cm-searchMatch': { background: 'light-dark(#ffe58a, #5c4a10)' },
});

const colors = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'light-dark(#7238c9, #c3a6ff)' },
  { tag: [tags.attributeName, tags.function(tags.variableName)], color: 'light-dark(#2450b8, #9db4ff)' },
  { tag: [tags.string, tags.atom], color: 'light-dark(#0a6b62, #5fd9cb)' },
  { tag: [tags.number, tags.unit], color: 'light-dark(#a04608, #ffb26b)' },
  { tag: [tags.comment, tags.processingInstruction, tags.angleBracket], color: MUTED },
]);

/** Enter stays a line break until a suggestion is chosen with the arrows. Tab takes the first. */
const takeSuggestion = (view: EditorView): boolean =>
  (selectedCompletion(view.state) !== null || moveCompletionSelection(true)(view)) && acceptCompletion(view);

export interface TextMark {
  readonly from: number;
  readonly to: number;
  readonly message: string;
}

export interface TextViewOptions {
  readonly parent: HTMLElement;
  /** Its accessible name. */
  readonly label: string;
  readonly language: Extension;
  /** The user has changed the text. */
  onInput(): void;
  onFocus?(): void;
  onBlur(): void;
}

/** The smallest one replacement that makes `after` of `before`, so that the caret and the scrolling stay. */
function changeBetween(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    end < shorter - start &&
    before.charCodeAt(before.length - 1 - end) === after.charCodeAt(after.length - 1 - end)
  )
    end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export class TextView {
  readonly #view: EditorView;
  readonly #validity = new Compartment();
  #text: string | undefined = '';

  constructor({ parent, label, language, onInput, onFocus, onBlur }: TextViewOptions) {
    const extensions = [
      [lineNumbers(), history(), drawSelection(), bracketMatching(), indentOnInput(), search({ top: true })],
      autocompletion({ selectOnOpen: false, icons: false }),
      keymap.of([
        { key: 'Tab', run: takeSuggestion },
        ...[...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap],
      ]),
      [theme, syntaxHighlighting(colors), language, EditorState.tabSize.of(2)],
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      this.#validity.of([]),
      EditorView.domEventObservers({ focus: () => onFocus?.(), blur: onBlur }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (!docChanged || transactions.every((transaction) => transaction.annotation(Transaction.remote)))
          return;
        this.#text = undefined;
        onInput();
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** Line ends are always LF. */
  get text(): string {
    this.#text ??= this.#view.state.doc.toString();
    return this.#text;
  }

  get length(): number {
    return this.#view.state.doc.length;
  }

  /** Whether the keyboard is in the text or in its search field. */
  get hasFocus(): boolean {
    return this.#view.dom.matches(':focus-within');
  }

  /** Shows a text from elsewhere. It is no input, and undo here does not take it back. */
  show(text: string): void {
    const [before, after] = [this.text, text.replace(/\r\n?/g, '\n')];
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    if (before !== after) this.#view.dispatch({ changes: changeBetween(before, after), annotations });
    this.#text = after;
  }

  /** Replaces the text as if the user had typed it. */
  type(text: string): void {
    this.#view.dispatch({ changes: changeBetween(this.text, text) });
  }

  /** Underlines what is wrong. `isInvalid` says that the text as a whole cannot be used. */
  mark(marks: readonly TextMark[], isInvalid: boolean): void {
    const { state } = this.#view;
    const within = (offset: number): number => Math.min(offset, state.doc.length);
    const diagnostics = marks.map(
      ({ from, to, message }): Diagnostic => ({
        from: within(from),
        to: within(to),
        message,
        severity: 'error',
      }),
    );
    const validity = this.#validity.reconfigure(
      EditorView.contentAttributes.of({ 'aria-invalid': String(isInvalid) }),
    );
    this.#view.dispatch(setDiagnostics(state, diagnostics), { effects: validity });
  }

  /** Selects a stretch, and scrolls to its start. */
  select(from: number, to = from): void {
    const { length } = this.#view.state.doc;
    const [anchor, head] = [Math.min(to, length), Math.min(from, length)];
    this.#view.dispatch({
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(head, { y: 'center' }),
    });
  }

  /** Both count from 1. */
  offsetOf(line: number, column: number): number {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(from + column - 1, to);
  }

  focus(): void {
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }
}
