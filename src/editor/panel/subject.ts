import { animationOf, framesOf, frameValues } from '../../../graph/svg/style/animation.ts';
import { INHERITED_PROPERTIES, ownValue } from '../../../graph/svg/style/presentation.ts';
import type { Transaction } from '../../../graph/svg/transaction.ts';
import { localName, type SvgElement, walk } from '../../../graph/svg/tree.ts';
import { priorityOf, styleOf, styleValues } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';
import { isClaimed } from '../selection.ts';

/** What the panel edits. It shows the first element's values, and writes to all of them. */
export interface Subject {
  readonly editor: Editor;
  readonly elements: readonly SvgElement[];
  readonly first: SvgElement;
}

/** The value to show. For a group that is its first shape's, since that is what the eye sees. */
export function read({ editor, first }: Subject, property: string): string {
  let shown = first;
  while (INHERITED_PROPERTIES.includes(property) && ['g', 'a'].includes(localName(shown))) {
    const member = shown.children.find(
      (child) => child.type === 'element' && editor.shapeOf(child) && !isClaimed(editor, child),
    );
    if (member?.type !== 'element') break;
    shown = member;
  }
  return (styleOf(editor, shown, property) ?? '').replaceAll(/(?<=\d)px/g, '');
}

const hasOwn = (editor: Editor, element: SvgElement, property: string): boolean =>
  ownValue(element, property) !== undefined || priorityOf(editor, element, property) !== undefined;

/** Sets a property so that it shows: also on the members and spans that have a value of their own. */
export function setProperty(
  { editor, elements }: Subject,
  transaction: Transaction,
  property: string,
  value: string,
): void {
  for (const element of elements) {
    walk(element, (inner) => {
      if (
        isClaimed(editor, inner) ||
        (inner !== element && !editor.shapeOf(inner) && !/^(tspan|textPath)$/.test(localName(inner)))
      )
        return false;
      if (inner === element || hasOwn(editor, inner, property)) {
        transaction.set(inner, styleValues(editor, inner, { [property]: value }));
      }
      return INHERITED_PROPERTIES.includes(property);
    });
  }
}

/** Whether a member of a group has a value of its own, on which the group's has no effect. */
export function isOverruledWithin({ editor, first }: Subject, property: string): boolean {
  let found = false;
  walk(first, (inner) => {
    found ||= inner !== first && editor.shapeOf(inner) !== undefined && hasOwn(editor, inner, property);
    return !found;
  });
  return found;
}

export function write(subject: Subject, property: string, value: string): void {
  const { editor, first } = subject;
  // An animation overrules the property, so there the edit goes to the frame that is showing.
  const animation = animationOf(first, property);
  const detail = editor.detail.peek();
  const frame = (detail?.element === animation && detail?.frame) || 0;
  editor.edit((transaction) => {
    if (frame === 0) setProperty(subject, transaction, property, value);
    const frames = animation ? framesOf(animation, value) : [];
    if (animation && frame < frames.length)
      transaction.set(animation, frameValues(animation, frames.with(frame, value)));
  }, `property ${property}`);
}
