import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { SvgDocument } from '../../../graph/svg/document.ts';
import { isBlank, isElement, localName, type SvgElement, type SvgNode } from '../../../graph/svg/tree.ts';
import { isPicture, screenElement, type Withheld } from '../../safety/screen.ts';
import type { Editor } from '../editor.ts';

export function resolveHref(editor: Editor, href: string): string | undefined {
  for (const extension of editor.extensions) {
    const url = extension.resolveHref?.(href, editor);
    if (url !== undefined) return url;
  }
  return undefined;
}

/**
 * Lists the markup that is not safe to draw, and keeps the list up to date in time proportional to each diff.
 */
export function watchWithheld(
  svg: SvgDocument,
  getEditor: () => Editor,
): ReadonlySignal<readonly Withheld[]> {
  const found = new Map<SvgElement, readonly Withheld[]>();
  const all = signal<readonly Withheld[]>([]);
  let changed = false;

  const note = (element: SvgElement, present: boolean): void => {
    const withheld = present ? screenElement(element, false).withheld : [];
    if (withheld.length === 0 && !found.has(element)) return;
    const summary = (list: readonly Withheld[] = []): string =>
      list.map(({ detail }) => `${detail}\n`).join('');
    if (summary(withheld) === summary(found.get(element))) return;
    changed = true;
    if (withheld.length > 0) found.set(element, withheld);
    else found.delete(element);
  };
  const noteAll = (node: SvgNode, present: boolean): void => {
    if (isElement(node)) note(node, present);
    for (const child of node.children) noteAll(child, present);
  };

  svg.subscribe((diff) => {
    for (const change of diff) {
      if (change.kind === 'update') note(change.element, svg.contains(change.element));
      else if (localName(change.parent) === 'style') note(change.parent, svg.contains(change.parent));
      if (change.kind !== 'update' && !isBlank(change.node)) noteAll(change.node, svg.contains(change.node));
    }
    if (changed) all.value = [...found.values()].flat();
    changed = false;
  });

  return computed(() => {
    const editor = getEditor();
    const isDrawn = ({ kind, element, detail }: Withheld): boolean =>
      kind === 'external' &&
      (editor.settings.value.externalResources ||
        (isPicture(element) && resolveHref(editor, detail) !== undefined));
    return all.value.filter((item) => !isDrawn(item));
  });
}
