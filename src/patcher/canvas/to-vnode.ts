import { h, type VNode } from 'preact';
import type { Figure } from '../../../drawing/figure.ts';

export function toVNode({ name, attributes, children }: Figure): VNode {
  return h(
    name,
    attributes,
    ...children.map((child) => (typeof child === 'string' ? child : toVNode(child))),
  );
}
