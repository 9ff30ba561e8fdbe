export type { Change, Diff } from './diff.ts';
export type { SvgDocument } from './document.ts';
export { SvgError } from './errors.ts';
export { parseSvg } from './parse.ts';
export { serializeSvg } from './serialize.ts';
export type { Transaction } from './transaction.ts';
export { createElement, type SvgElement, type SvgNode } from './tree.ts';
