import type { SvgDocument } from './svg/document.ts';
import { SVG_NAMESPACE, type SvgElement, walk } from './svg/tree.ts';

export const FORMAT_VERSION = 1;
export const MAX_NODES = 20_000;

export const EMPTY_PATCH = `<svg xmlns="${SVG_NAMESPACE}" data-inkpatch="${FORMAT_VERSION}">\n</svg>\n`;

/** Prefixes of a node's attributes, each followed by a parameter's name. */
export const PARAM = 'data-param-';
export const EXPOSE = 'data-expose-';
export const MIDI = 'data-midi-';

/** The prefix of a node's values in a scene, followed by the scene's number. */
export const SCENE = 'data-scene-';

/** Names in a hand-typed file may differ in case and spacing. */
export const normalName = (text = ''): string => text.trim().toLowerCase();

const elementType = (element: SvgElement): string => normalName(element.attributes['data-elementtype']);

export const isNodeElement = (element: SvgElement): boolean => elementType(element) === 'node';
export const isConnectorElement = (element: SvgElement): boolean => elementType(element) === 'connector';

/** The child of a subpatch node that holds its nodes and connectors. */
export const isContentsElement = (element: SvgElement): boolean => elementType(element) === 'contents';

export const isPatchElement = (element: SvgElement): boolean =>
  isNodeElement(element) || isConnectorElement(element);

/** Tells a patch from a plain drawing. */
export function isPatch({ root }: SvgDocument): boolean {
  let found = 'data-inkpatch' in root.attributes;
  walk(root, ({ attributes }) => {
    found ||= 'data-nodetype' in attributes;
    return !found;
  });
  return found;
}

/** Whether it is artwork that sets a parameter, follows a signal or holds a face. */
export const isLinkedShape = ({ attributes }: SvgElement): boolean =>
  'data-control' in attributes || 'data-show' in attributes || 'data-face' in attributes;
