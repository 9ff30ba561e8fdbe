// Keeps a code editor and a node's program in step. It brings CodeMirror, so import it on demand.
import { setParam } from '../../../graph/edits/wiring.ts';
import { PARAM } from '../../../graph/format.ts';
import { type PortRef, writtenParams } from '../../../graph/node.ts';
import { type Language, own } from '../../../graph/node-spec.ts';
import { programLanguage } from '../../text-editor/program-language.ts';
import { TextView } from '../../text-editor/text-view.ts';
import type { Workbench } from '../workbench.ts';

/** Long enough that a word is compiled once, and not letter by letter. */
const PAUSE_MS = 250;

export interface ProgramOptions {
  readonly bench: Workbench;
  readonly param: PortRef;
  readonly language: Language;
  readonly label: string;
  /** Hears what is wrong with the text, or that nothing is. */
  onMistake(message: string | undefined): void;
}

/** Returns the view, and a function that ends the session. */
export function editProgram(
  parent: HTMLElement,
  { bench, param, language, label, onMistake }: ProgramOptions,
): [TextView, () => void] {
  const { editor, patch } = bench;
  const mergeKey = `program ${param.node}`;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const check = (): void => {
    const mistake = language.mistakeIn(view.text);
    view.mark(
      mistake ? [{ from: mistake.from, to: mistake.to, message: mistake.message }] : [],
      mistake !== undefined,
    );
    onMistake(mistake && `Line ${view.text.slice(0, mistake.from).split('\n').length}: ${mistake.message}`);
  };

  // The file keeps the text even with a mistake in it, while the node keeps its last good program.
  const commit = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    editor.edit((transaction) => setParam(transaction, patch, param, language.store(view.text)), mergeKey);
    check();
  };

  /** A knob that is being renamed keeps its setting, so those that are gone are only dropped at the end. */
  const finish = (): void => {
    commit();
    const node = patch.node(patch.resolve(param).node);
    if (!node || language.mistakeIn(view.text)) return;
    const gone = Object.keys(writtenParams(node.element)).filter((name) => !own(node.spec.params, name));
    editor.edit(
      (transaction) =>
        transaction.set(node.element, Object.fromEntries(gone.map((name) => [PARAM + name, undefined]))),
      mergeKey,
    );
  };

  const view = new TextView({
    parent,
    label,
    language: programLanguage(language),
    onInput() {
      clearTimeout(timer);
      timer = setTimeout(commit, PAUSE_MS);
    },
    // The focus may leave in the middle of an edit that is removing the view.
    onBlur: () => queueMicrotask(finish),
  });

  let shown: string | undefined;
  const show = (): void => {
    const { node: id, port } = patch.resolve(param);
    const node = patch.node(id);
    const stored = node && (writtenParams(node.element)[port] ?? String(node.params[port]));
    if (stored === undefined || stored === shown || timer !== undefined) return;
    shown = stored;
    view.show(language.restore(stored));
    check();
  };
  show();
  const unsubscribe = patch.subscribe(show);
  const end = (): void => {
    unsubscribe();
    commit();
    view.destroy();
  };
  return [view, end];
}
