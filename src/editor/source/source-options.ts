import type { SvgDocument } from '../../../graph/svg/document.ts';
import type { Attributes, SvgElement } from '../../../graph/svg/tree.ts';
import type { Editor } from '../editor.ts';

export interface SourcePaneProps {
  readonly editor: Editor;
  /** The text to show, if it is more than `editor.text()`. */
  getText?(): string;
  /** Reads what was typed, in place of `parseSvg`. What it throws is shown. */
  parse?(text: string): SvgDocument;
  /** What is wrong with elements of the document. Their tags are underlined. */
  faults?(): readonly { readonly element: SvgElement; readonly message: string }[];
  /** What may be typed in a tag that has these attributes so far: the values of `attribute`, or with none, more names. */
  suggest?(attributes: Attributes, attribute?: string): readonly string[];
}
