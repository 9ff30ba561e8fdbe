import { idsInCss, referencedIds } from '../../../graph/svg/edits/references.ts';
import { inflate, overlaps, round } from '../../../graph/svg/geometry.ts';
import { invert, multiply } from '../../../graph/svg/matrix.ts';
import { EFFECT_PROPERTIES, inheritedValues } from '../../../graph/svg/style/presentation.ts';
import {
  childElements,
  createElement,
  isElement,
  isEntityMarkup,
  localName,
  type SvgElement,
} from '../../../graph/svg/tree.ts';
import { parentMatrix } from '../artwork/geometry.ts';
import { isIdentity, keepingPlace } from '../artwork/reparent.ts';
import { keepingStyles, styleOf, styleValues } from '../artwork/style.ts';
import type { Editor } from '../editor.ts';
import type { Command } from '../extension.ts';
import { asOneStep } from '../one-step.ts';
import { inDocumentOrder, outermost, selectedArtwork } from '../selection.ts';
import { movableSelection } from './arrange.ts';

export const group: Command = {
  id: 'group',
  label: 'Group',
  section: 'structure',
  keys: ['Mod+G'],
  when: ({ editor }) =>
    !editor.scope.value && movableSelection(editor).length > (selectedArtwork(editor).length > 0 ? 0 : 1),
  run({ editor }) {
    const members = inDocumentOrder(editor, movableSelection(editor));
    const front = members.at(-1);
    const parent = front?.parent;
    if (!parent) return;
    const places = members.map((member) => keepingPlace(editor, member, editor.matrixOf(parent)));
    const holder = createElement('g');
    asOneStep(editor, () =>
      keepingStyles(editor, members, (transaction) => {
        transaction.insert(parent, holder, front);
        members.forEach((member, index) => {
          transaction.set(member, places[index] ?? {});
          transaction.insert(holder, member);
        });
      }),
    );
    editor.select([holder]);
  },
};

const WHOLE_EFFECTS = EFFECT_PROPERTIES.filter((property) => property !== 'opacity');

function effectOf(editor: Editor, element: SvgElement, property: string): string | undefined {
  const value = styleOf(editor, element, property);
  return value && !['none', 'normal', '1'].includes(value) ? value : undefined;
}

function anyOverlap(editor: Editor, elements: readonly SvgElement[]): boolean {
  const boxes = elements.flatMap((element) => {
    const box = editor.boundsOf(element);
    const stroke = effectOf(editor, element, 'stroke')
      ? Number.parseFloat(styleOf(editor, element, 'stroke-width') ?? '1')
      : 0;
    const { a, b } = editor.matrixOf(element);
    return box ? [inflate(box, (stroke * Math.hypot(a, b)) / 2)] : [];
  });
  return boxes.some((box, index) => boxes.slice(0, index).some((other) => overlaps(box, other)));
}

/** Why a group cannot be ungrouped, if it has an effect that would look different on each member alone. */
function obstacleIn(editor: Editor, holder: SvgElement, members: readonly SvgElement[]): string | undefined {
  const has = (property: string): string | undefined => effectOf(editor, holder, property);
  const hasOwnSpace = (member: SvgElement): boolean =>
    !isIdentity(multiply(invert(parentMatrix(editor, member)), editor.matrixOf(member)));
  const [clipId = ''] = idsInCss(has('clip-path') ?? '');
  const clip = editor.document.byId(clipId);
  const clipSharesOut =
    clip &&
    clip.attributes.clipPathUnits !== 'objectBoundingBox' &&
    !members.some((member) => effectOf(editor, member, 'clip-path') || hasOwnSpace(member));
  const hasPlainSoleMember =
    members.length === 1 &&
    !members.some(
      (member) =>
        hasOwnSpace(member) || EFFECT_PROPERTIES.some((property) => effectOf(editor, member, property)),
    );
  const used = referencedIds(editor.document.root);
  const isUsed = ({ attributes }: SvgElement): boolean =>
    attributes.id !== undefined && used.has(attributes.id);
  const handsDown = Object.keys(holder.attributes).some((name) => name !== 'id');

  const whole = WHOLE_EFFECTS.find(
    (property) => has(property) && !(property === 'clip-path' && clipSharesOut),
  );
  if (whole && !hasPlainSoleMember) return `its ${whole}`;
  if (has('text-decoration-line')) return 'its text decoration';
  if (has('opacity') && anyOverlap(editor, members)) return 'its opacity, where members overlap';
  if (childElements(holder).some((child) => /^(animate|set$)/.test(localName(child)))) return 'its animation';
  if (holder.children.some(isEntityMarkup)) return 'markup that it takes from an entity';
  if (isUsed(holder) || (handsDown && members.some(isUsed))) return 'another element that refers to it';
  return undefined;
}

function dissolve(editor: Editor, holder: SvgElement): SvgElement[] {
  const { parent } = holder;
  if (!parent) return [];
  const members = childElements(holder).filter((child) => editor.shapeOf(child));
  const obstacle = obstacleIn(editor, holder, members);
  if (obstacle) {
    editor.notice.value = `This group stays: ungrouping would change the picture, because of ${obstacle}.`;
    return [holder];
  }
  const opacity = effectOf(editor, holder, 'opacity');
  const handedOver = WHOLE_EFFECTS.flatMap((property) => {
    const value = effectOf(editor, holder, property);
    return value ? [[property, value.replaceAll('"', '')]] : [];
  });
  const hidden = styleOf(editor, holder, 'display') === 'none';
  const namespaces = Object.entries(holder.attributes).filter(([name]) => name.startsWith('xmlns'));
  const values = new Map(
    members.map((member) => {
      const inherited = editor.shapeOf(member)?.claimed ? {} : inheritedValues(member, parent);
      return [member, { ...inherited, ...keepingPlace(editor, member, editor.matrixOf(parent)) }];
    }),
  );

  keepingStyles(editor, members, (transaction) => {
    // The title and the description are the group's own, and would become its parent's.
    const staying = holder.children.filter((child) =>
      isElement(child) ? !/^(title|desc)$/.test(localName(child)) : child.type === 'other',
    );
    for (const child of staying) {
      if (isElement(child)) {
        transaction.set(child, {
          ...Object.fromEntries(namespaces),
          ...child.attributes,
          ...values.get(child),
        });
        transaction.insert(parent, child, holder);
      } else {
        transaction.remove(child);
        transaction.insertAt(parent, parent.children.indexOf(holder), child);
      }
    }
    transaction.remove(holder);
  });
  editor.edit((transaction) => {
    for (const member of members) {
      const effects = {
        ...(opacity && {
          opacity: round(Number(opacity) * Number(styleOf(editor, member, 'opacity') ?? 1), 4),
        }),
        ...Object.fromEntries(handedOver),
        ...(hidden && { display: 'none' }),
      };
      transaction.set(member, styleValues(editor, member, effects));
    }
  });
  return members;
}

const selectedGroups = (editor: Editor): SvgElement[] =>
  outermost(selectedArtwork(editor)).filter((element) => localName(element) === 'g');

export const ungroup: Command = {
  id: 'ungroup',
  label: 'Ungroup',
  section: 'structure',
  keys: ['Mod+Shift+G'],
  when: ({ editor }) => selectedGroups(editor).length > 0,
  run: ({ editor }) =>
    asOneStep(editor, () => {
      const before = [...editor.selection.value];
      editor.select(before.concat(selectedGroups(editor).flatMap((holder) => dissolve(editor, holder))));
    }),
};
