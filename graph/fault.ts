import type { SvgElement } from './svg/tree.ts';

/** Something wrong with one element. The rest of the patch still plays. */
export interface Fault {
  readonly element: SvgElement;
  /** Names the element and the cause. */
  readonly message: string;
  /** A newer format or a limit: nothing of the patch can be played. */
  readonly fatal?: boolean;
}

/** A fault as plain data, placed in the text that its element was read from. */
export interface FaultReport {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export function reportFault({ element, message }: Fault): FaultReport {
  return { line: element.position?.line ?? 1, column: element.position?.column ?? 1, message };
}

/** Lists what could have been meant, for the end of a message. */
export const choices = (names: readonly string[]): string =>
  names.length > 0 ? `it has ${names.join(', ')}` : 'it has none';
