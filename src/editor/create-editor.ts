import { batch, signal } from '@preact/signals';
import { SvgDocument } from '../../graph/svg/document.ts';
import { reconcile } from '../../graph/svg/edits/reconcile.ts';
import { centerOf } from '../../graph/svg/geometry.ts';
import { type FollowUp, History } from '../../graph/svg/history.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { serializeSvg } from '../../graph/svg/serialize.ts';
import { SVG_NAMESPACE, type SvgElement } from '../../graph/svg/tree.ts';
import { boundsOf, matrixOf, snap } from './artwork/geometry.ts';
import { watchWithheld } from './artwork/withheld.ts';
import { builtIns } from './built-ins.ts';
import { createFitter } from './canvas/fit.ts';
import { handles } from './canvas/handles.ts';
import { createView } from './canvas/view.ts';
import type { Editor, EditorOptions, Settings } from './editor.ts';
import { runFirst } from './input/keys.ts';
import { createMachine } from './machine.ts';

const BLANK = `<svg xmlns="${SVG_NAMESPACE}">\n</svg>\n`;

/** The settings among `options`, with a default for each that is left out. */
export function settingsFrom(options: Partial<Settings>): Settings {
  const {
    snap = 0,
    selectionMode = 'window',
    page = true,
    externalResources = false,
    interactions = {},
  } = options;
  return { snap, selectionMode, page, externalResources, interactions };
}

/**
 * Makes an editor, which needs no DOM. `<SvgEditor editor={editor} />` draws it.
 * @throws {SvgError} if `options.text` is malformed.
 */
export function createEditor(options: EditorOptions = {}): Editor {
  const extensions = [handles, ...(options.extensions ?? []), builtIns(options)];
  const shapes = extensions.flatMap((extension) => extension.shapes ?? []);
  const followUps = extensions.flatMap(({ followUp }): FollowUp[] =>
    followUp ? [(diff, transaction) => followUp(diff, transaction, editor)] : [],
  );
  const document = new SvgDocument();
  const history = new History(document, followUps);
  const revision = signal(0);
  const canUndo = signal(false);
  const canRedo = signal(false);
  const selection = signal<ReadonlySet<SvgElement>>(new Set());
  const settings = signal(settingsFrom(options));
  const { stop, ...machine } = createMachine(
    extensions.flatMap((extension) => extension.modes ?? []),
    () => editor,
  );

  /** In the middle of a gesture, undo and redo take back the gesture and no more. */
  const travel = (step: () => void): void => (machine.gesture.peek() ? machine.cancel() : batch(step));

  const report = (error: unknown): void => {
    editor.notice.value = error instanceof Error ? error.message : String(error);
    (options.onError ?? console.error)(error);
  };

  const editor: Editor = {
    ...machine,
    document,
    history,
    revision,
    canUndo,
    canRedo,
    edit: (edit, mergeKey) => batch(() => history.edit(edit, mergeKey)),
    load(source, { keepHistory = false, mergeKey } = {}) {
      const wanted = typeof source === 'string' ? parseSvg(source) : source;
      batch(() => {
        machine.cancel();
        const diff = document.transact((transaction) => reconcile(transaction, document.top, wanted.top));
        if (keepHistory) return history.record(diff, mergeKey);
        history.clear();
        editor.select([]);
        editor.scope.value = undefined;
        editor.playing.value = false;
        fitter.request('page');
      });
    },
    text: () => serializeSvg(document),
    undo: () => travel(() => history.undo()),
    redo: () => travel(() => history.redo()),

    selection,
    select(elements) {
      const wanted = new Set([...elements].filter((element) => document.contains(element)));
      const current = selection.peek();
      if (wanted.size === current.size && [...wanted].every((element) => current.has(element))) return;
      history.stopMerging();
      batch(() => {
        selection.value = wanted;
        editor.detail.value = undefined;
      });
    },
    scope: signal(),
    container: () => editor.scope.value ?? document.root,

    view: createView(),
    fit: (elements) => fitter.request(elements ? [...elements] : 'all'),
    shapeOf: (element) => shapes.find((shape) => shape.matches(element)),
    boundsOf: (element) => boundsOf(editor, element),
    matrixOf: (element) => matrixOf(editor, element),
    snap: (point) => snap(editor, point),

    settings,
    configure(changes) {
      settings.value = settingsFrom({ ...settings.peek(), ...changes });
    },
    allows: (interaction) => settings.value.interactions[interaction] !== false,
    extensions,
    commands: extensions.flatMap((extension) => extension.commands ?? []),
    context() {
      const { view, pointerAt } = editor;
      const screen = pointerAt.peek();
      return {
        editor,
        point: screen ? view.toDocument(screen) : centerOf(view.visible.peek()),
        hit: undefined,
      };
    },
    run: (id) => runFirst(editor, (command) => command.id === id),
    menu: signal(),
    pointerAt: signal(),
    notice: signal(),
    attempt(action) {
      try {
        const result = action();
        if (result instanceof Promise) result.catch(report);
      } catch (error) {
        machine.cancel();
        report(error);
      }
    },

    withheld: watchWithheld(document, () => editor),
    playing: signal(false),
    detail: signal(),
    surface: signal(),
    dispose() {
      machine.cancel();
      for (const cleanUp of cleanUps.splice(0)) cleanUp?.();
    },
  };

  history.subscribe(() => {
    canUndo.value = history.canUndo;
    canRedo.value = history.canRedo;
  });
  document.subscribe((diff) => {
    if (diff.some((change) => change.kind === 'remove')) forgetRemoved(editor);
    revision.value = revision.peek() + 1;
  });

  const fitter = createFitter(editor);
  editor.load(options.text ?? BLANK);
  const cleanUps = [...extensions.map((extension) => extension.setup?.(editor)), fitter.stop, stop];
  return editor;
}

function forgetRemoved(editor: Editor): void {
  const { document, selection, scope, detail } = editor;
  const gone = (element: SvgElement | undefined): boolean =>
    element !== undefined && !document.contains(element);
  editor.select(selection.peek());
  if (gone(scope.peek())) scope.value = undefined;
  if (gone(detail.peek()?.element)) detail.value = undefined;
}
