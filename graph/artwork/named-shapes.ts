// Nodes that play a shape. The shape's outline arrives as a parameter, so an edit to it is heard as a knob is.
import { messageOf } from '../../common/errors.ts';
import { isPatchElement } from '../format.ts';
import { describeNode, type PatchNode } from '../node.ts';
import type { NodeSpec, TextParam } from '../node-spec.ts';
import type { Diff } from '../svg/diff.ts';
import type { SvgDocument } from '../svg/document.ts';

/** The parameters that name an element, each with the parameter that gets its path data. */
export const shapeParams = ({ params }: NodeSpec): [name: string, pathName: string][] =>
  Object.entries(params).flatMap(([name, param]) =>
    'outlineIn' in param && param.outlineIn ? [[name, param.outlineIn]] : [],
  );

/** The ids of the shapes that a node plays. */
export const namedShapes = ({ spec, params }: PatchNode): string[] =>
  shapeParams(spec).flatMap(([name]) => String(params[name]).trim() || []);

export const changesArtwork = (diff: Diff): boolean =>
  diff.some((change) => change.kind !== 'update' || !isPatchElement(change.element));

/** Gives a node the outlines of the shapes that it names, or a fault for each that it cannot have. */
export function withShapes<Type extends NodeSpec>(node: PatchNode<Type>, svg: SvgDocument): PatchNode<Type> {
  const [params, faults] = [{ ...node.params }, [...node.faults]];
  for (const [name, pathName] of shapeParams(node.spec)) {
    const id = String(params[name]).trim();
    const { outlineOf } = node.spec.params[name] as TextParam;
    if (!id || !outlineOf) continue;
    params[pathName] = '';
    try {
      const shape = svg.byId(id);
      if (!shape) throw new RangeError('is missing');
      params[pathName] = outlineOf(svg, shape);
      if (!params[pathName]) throw new RangeError('has no outline');
    } catch (error) {
      const message = `${describeNode(node.element)}: the ${name} "${id}" ${messageOf(error)}`;
      faults.push({ element: node.element, message });
    }
  }
  return { ...node, params, faults };
}
