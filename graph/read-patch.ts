import type { NodeSpec } from './node-spec.ts';
import { Patch } from './patch.ts';
import type { SvgDocument } from './svg/document.ts';
import { SvgError } from './svg/errors.ts';

/**
 * The patch in a document. Ordinary faults are in its `faults`.
 * @throws {SvgError} if it is in a newer format or over a limit.
 */
export function readPatch<Type extends NodeSpec>(document: SvgDocument, types: readonly Type[]): Patch<Type> {
  const patch = new Patch(document, types);
  const refusal = patch.faults.find(({ fatal }) => fatal);
  if (!refusal) return patch;
  patch.dispose();
  throw new SvgError(refusal.message, refusal.element.position);
}
