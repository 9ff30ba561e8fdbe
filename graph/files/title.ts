import type { SvgDocument } from '../svg/document.ts';
import { childElements, localName, textContent } from '../svg/tree.ts';

/** What a piece is called in the tags of its exports: its `<title>`, or else the name of its file. */
export function titleOf({ root }: SvgDocument, fileName: string): string {
  const title = childElements(root).find((element) => localName(element) === 'title');
  return (title && textContent(title).replace(/\s+/g, ' ').trim()) || fileName.replace(/\.[^.]*$/, '');
}
