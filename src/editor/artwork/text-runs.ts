import type { Transaction } from '../../../graph/svg/transaction.ts';
import { createText, isBlank, isElement, localName, type SvgElement } from '../../../graph/svg/tree.ts';

/** One stretch of characters in a `<text>`. Editing it leaves the spans around it as they are. */
export interface TextRun {
  readonly parent: SvgElement;
  readonly index: number;
}

export function runsOf(parent: SvgElement): TextRun[] {
  const runs = parent.children.flatMap((child, index): TextRun[] => {
    if (isElement(child)) return ['tspan', 'textPath', 'a'].includes(localName(child)) ? runsOf(child) : [];
    const isIndentation = isBlank(child) && child.source !== undefined;
    return child.type === 'text' && !isIndentation ? [{ parent, index }] : [];
  });
  return runs.length === 0 && parent.children.length === 0 ? [{ parent, index: 0 }] : runs;
}

/** As it is drawn: without the line breaks that lay the file out. */
export const readRun = ({ parent, index }: TextRun): string =>
  (parent.children[index]?.value ?? '').replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');

export function writeRun(transaction: Transaction, { parent, index }: TextRun, text: string): void {
  // Keeps the white space at either end, which may be all that separates this run from the next span.
  const old = parent.children[index]?.value ?? '';
  const [before, after] = [/^\s*\n\s*/, /(?<=\S)\s*\n\s*$/].map((edge) => edge.exec(old)?.[0] ?? '');
  transaction.removeAt(parent, index);
  transaction.insertAt(parent, index, createText(`${before}${text}${after}`));
}
