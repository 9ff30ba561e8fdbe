import { EMPTY_PATCH, PARAM } from '../format.ts';
import { own } from '../node-spec.ts';
import type { SvgDocument } from '../svg/document.ts';
import { parseSvg } from '../svg/parse.ts';
import { childElements, cloneNode, createElement, type SvgElement } from '../svg/tree.ts';
import { kindOf, type PLAYGROUND_KINDS } from './playground-kinds.ts';

interface Counterpart {
  readonly type: string;
  /** Our parameter for each of the playground's attributes. The later of two wins. */
  readonly params: Readonly<Record<string, string>>;
}

const COUNTERPARTS: Readonly<Record<(typeof PLAYGROUND_KINDS)[number], Counterpart>> = {
  oscillator: { type: 'oscillator', params: { type: 'type', frequency: 'frequency', detune: 'detune' } },
  gain: { type: 'gain', params: { gain: 'gain' } },
  'biquad-filter': {
    type: 'biquad-filter',
    params: { type: 'type', frequency: 'frequency', detune: 'detune', gain: 'gain', q: 'q', Q: 'q', v: 'q' },
  },
  analyser: { type: 'analyser', params: {} },
  'audio-destination': { type: 'output', params: {} },
  'media-stream-audio-source': {
    type: 'microphone',
    params: { 'echo-cancellation': 'echo-cancellation', 'noise-suppression': 'noise-suppression' },
  },
};

export function convertPlayground({ root }: SvgDocument): SvgDocument {
  const patch = parseSvg(EMPTY_PATCH);
  patch.transact((transaction) => {
    for (const element of childElements(root)) {
      const converted = convert(element);
      converted.position = element.position;
      transaction.insert(patch.root, converted);
    }
  });
  return patch;
}

function convert(element: SvgElement): SvgElement {
  const { attributes } = element;
  const kind = kindOf(element);
  if (!kind) return cloneNode(element);
  if (kind === 'connector') {
    return createElement('path', {
      'data-elementtype': 'connector',
      'data-from': attributes['data-from-node'],
      'data-to': attributes['data-to-node'],
      'data-to-port': attributes['data-to-audioparam']?.toLowerCase() || undefined,
    });
  }
  // A type with no counterpart keeps its name, and is reported like any unknown type.
  const { type, params } = own<Counterpart>(COUNTERPARTS, kind) ?? { type: kind, params: {} };
  const values = Object.entries(params)
    .map(([theirs, ours]) => [PARAM + ours, attributes[`data-${theirs}`]])
    .filter(([, value]) => value !== undefined);
  return createElement('g', {
    id: attributes.id,
    'data-elementtype': 'node',
    'data-nodetype': type,
    transform: `translate(${Number(attributes.x) || 0} ${Number(attributes.y) || 0})`,
    stroke: attributes.stroke,
    ...Object.fromEntries(values),
  });
}
