import { EMPTY_PATCH, PARAM } from '../../graph/format.ts';
import type { ParamValue } from '../../graph/node-spec.ts';
import type { SvgDocument } from '../../graph/svg/document.ts';
import type { Point } from '../../graph/svg/geometry.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { createElement, type SvgElement } from '../../graph/svg/tree.ts';

export interface ImportedNode {
  readonly id: string;
  readonly type: string;
  readonly params: Record<string, ParamValue | undefined>;
  readonly label?: string;
  /** Left out, the node is laid out when the patch opens. */
  readonly at?: Point;
  readonly attributes?: Readonly<Record<string, string>>;
  /** What a subpatch holds. */
  readonly contents?: Draft;
}

/** A node's id and, unless it is the first, a port. */
export type End = readonly [node: string, port?: string];

/** Without the noise that arithmetic leaves in the last digits. */
const written = (value: ParamValue): string =>
  String(typeof value === 'number' ? Number(value.toPrecision(12)) : value);

/** Another program's text may have characters that XML cannot hold. */
export const cleanText = (text: string): string => text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '');

function nodeElement({ id, type, params, label, at, attributes, contents }: ImportedNode): SvgElement {
  const values = Object.entries(params).map(([name, value]) => [
    PARAM + name,
    value === undefined ? value : written(value),
  ]);
  return createElement(
    'g',
    {
      id,
      'data-elementtype': 'node',
      'data-nodetype': type,
      'data-label': label || undefined,
      transform: at && `translate(${Math.round(at.x)} ${Math.round(at.y)})`,
      ...attributes,
      ...Object.fromEntries(values),
    },
    contents && [
      createElement(
        'svg',
        { 'data-elementtype': 'contents' },
        contents.elements().flatMap((part) => ['\n    ', part]),
      ),
    ],
  );
}

/** The nodes and cables of a patch or a subpatch, while an importer gathers them. */
export class Draft {
  readonly #nodes: (ImportedNode | SvgElement)[] = [];
  readonly #cables: SvgElement[] = [];

  /** A node's parameters may be changed until the draft is finished. */
  add<Node extends ImportedNode | SvgElement>(node: Node): Node {
    this.#nodes.push(node);
    return node;
  }

  connect([from, fromPort]: End, [to, toPort]: End, amount = 1): void {
    this.#cables.push(
      createElement('path', {
        'data-elementtype': 'connector',
        'data-from': from,
        'data-from-port': fromPort,
        'data-to': to,
        'data-to-port': toPort,
        'data-amount': amount === 1 ? undefined : written(amount),
      }),
    );
  }

  elements(): SvgElement[] {
    return [...this.#nodes.map((node) => ('params' in node ? nodeElement(node) : node)), ...this.#cables];
  }

  finish(title: string, description = ''): SvgDocument {
    const document = parseSvg(EMPTY_PATCH);
    const words = Object.entries({ title, desc: description }).flatMap(([name, text]) =>
      text ? [createElement(name, {}, [text])] : [],
    );
    document.transact((transaction) => {
      for (const element of [...words, ...this.elements()]) transaction.insert(document.root, element);
    });
    return document;
  }
}
