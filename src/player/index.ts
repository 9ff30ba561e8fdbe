import type { DocumentSource } from '../../graph/files/read-document.ts';
import { definePatchElement } from './patch-element.ts';
import type { LoadOptions, PatchPlayer, RenderOptions, StereoBlock } from './types.ts';

export { defineNode, type NodeType } from '../../audio/define-node.ts';
export type { FaultReport } from '../../graph/fault.ts';
export { SvgError } from '../../graph/svg/errors.ts';
export type {
  LoadOptions,
  NoteOptions,
  PatchElement,
  PatchPlayer,
  RenderOptions,
  StereoBlock,
} from './types.ts';

// The engine is fetched on first use, so a page that only shows patches never pays for it.

/**
 * Reads a patch for playing. It is silent until `play`.
 * @throws {SvgError} if the file is malformed, not a patch, in a newer format or over a limit.
 */
export async function loadPatch(source: DocumentSource, options: LoadOptions = {}): Promise<PatchPlayer> {
  return (await import('./load-patch.ts')).loadPatch(source, options);
}

/** Renders a patch in stereo, faster than it plays. It throws as `loadPatch` does. */
export async function renderPatch(source: DocumentSource, options: RenderOptions = {}): Promise<AudioBuffer> {
  return (await import('./render-patch.ts')).renderPatch(source, options);
}

/** The same sound a stretch at a time, each worked out when it is asked for, so that any length takes little memory. */
export async function* streamPatch(
  source: DocumentSource,
  options: RenderOptions = {},
): AsyncGenerator<StereoBlock, void> {
  yield* (await import('./render-patch.ts')).streamPatch(source, options);
}

if (typeof customElements !== 'undefined') definePatchElement();
