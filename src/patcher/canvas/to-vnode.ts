import { h, type VNode } from 'preact';
import type { Shape } from '../../../graph/shape.ts';

export function toVNode({ name, attributes, children }: Shape): VNode {
  return h(
    name,
    attributes,
    ...children.map((child) => (typeof child === 'string' ? child : toVNode(child))),
  );
}
