import { normalName, PARAM } from '../format.ts';
import type { NodeSpec } from '../node-spec.ts';
import type { IdRenamer } from '../svg/edits/references.ts';
import { shapeParams } from './named-shapes.ts';

/** Keeps shapes and nodes linked when both get fresh ids, as in a paste. */
export function artworkLinks(types: () => ReadonlyMap<string, NodeSpec>): IdRenamer {
  return ({ attributes }, name, value, rename) => {
    if (name === 'data-control' || name === 'data-show')
      return value.replace(/\S+(?=\.[\w-]+(?:\s|$))/g, rename);
    const type = types().get(normalName(attributes['data-nodetype']));
    const namesShape = type && shapeParams(type).some(([param]) => PARAM + param === normalName(name));
    return namesShape || name === 'data-face' ? rename(value.trim()) : undefined;
  };
}
