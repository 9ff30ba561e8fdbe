import type { ParamValues } from '../../graph/node-spec.ts';
import { parseSvg } from '../../graph/svg/parse.ts';
import { serializeSvg } from '../../graph/svg/serialize.ts';
import { createElement, type SvgElement } from '../../graph/svg/tree.ts';

/** A small patch in few words. */
export interface Sketch {
  /** By id: a type, or a type and its parameters. An `output` with the id `out` is there unless another is given. */
  readonly nodes: Readonly<Record<string, string | readonly [type: string, params: ParamValues]>>;
  /** Such as `osc > out`, or with ports and an amount, `lfo.out > osc.frequency * 20`. */
  readonly cables: readonly string[];
}

const CABLE = /^([\w-]+)(?:\.([\w-]+))? > ([\w-]+)(?:\.([\w-]+))?(?: \* (\S+))?$/;

export function nodeElement(id: string, node: Sketch['nodes'][string]): SvgElement {
  const [type, params] = typeof node === 'string' ? [node, {}] : node;
  const values = Object.entries(params).map(([name, value]) => [`data-param-${name}`, String(value)]);
  return createElement('g', {
    id,
    'data-elementtype': 'node',
    'data-nodetype': type,
    ...Object.fromEntries(values),
  });
}

export function cableElement(cable: string): SvgElement {
  const [, from, fromPort, to, toPort, amount] = CABLE.exec(cable) ?? [];
  if (!from) throw new SyntaxError(`"${cable}" is not like "from.port > to.port * amount".`);
  return createElement('path', {
    'data-elementtype': 'connector',
    'data-from': from,
    'data-from-port': fromPort,
    'data-to': to,
    'data-to-port': toPort,
    'data-amount': amount,
  });
}

/** The text of a patch file. */
export function sketch({ nodes, cables }: Sketch): string {
  const document = parseSvg('<svg xmlns="http://www.w3.org/2000/svg" data-inkpatch="1">\n</svg>');
  const parts = Object.entries({ ...nodes, out: nodes.out ?? 'output' }).map(([id, node]) =>
    nodeElement(id, node),
  );
  document.transact((edit) => {
    for (const element of [...parts, ...cables.map(cableElement)]) edit.insert(document.root, element);
  });
  return serializeSvg(document);
}
