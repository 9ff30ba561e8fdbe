import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { xmlLanguage } from '@codemirror/lang-xml';
import type { Extension } from '@codemirror/state';
import { PRESENTATION_PROPERTIES } from '../../graph/svg/style/presentation.ts';
import type { Attributes } from '../../graph/svg/tree.ts';

/** What may be typed in a tag that has these attributes so far: the values of `attribute`, or with none, more names. */
export type Suggest = (attributes: Attributes, attribute?: string) => readonly string[];

const ATTRIBUTES: Readonly<Record<string, string>> = {
  svg: 'viewBox width height preserveAspectRatio',
  g: '',
  rect: 'x y width height rx ry',
  circle: 'cx cy r',
  ellipse: 'cx cy rx ry',
  line: 'x1 y1 x2 y2',
  polyline: 'points',
  polygon: 'points',
  path: 'd',
  text: 'x y dx dy',
  tspan: 'x y dx dy',
  image: 'href x y width height preserveAspectRatio',
  use: 'href x y',
  title: '',
  desc: '',
  defs: '',
  linearGradient: 'x1 y1 x2 y2 gradientUnits',
  radialGradient: 'cx cy r fx fy gradientUnits',
  stop: 'offset',
  clipPath: '',
  animate: 'attributeName values dur repeatCount',
};

const LONGEST_TAG = 20_000;

function complete(
  { state, pos, explicit }: CompletionContext,
  suggest: Suggest | undefined,
): CompletionResult | null {
  const before = state.sliceDoc(Math.max(0, pos - LONGEST_TAG), pos);
  const tag = before.slice(Math.max(0, before.lastIndexOf('<')));
  const [, name] = /^<([\w:-]*)/.exec(tag) ?? [];
  if (name === undefined || tag.replace(/"[^"]*("|$)/g, '').includes('>')) return null;
  const [word = ''] = /[\w:.-]*$/.exec(tag.slice(-200)) ?? [];
  const offer = (words: readonly string[], end = ''): CompletionResult => ({
    from: pos - word.length,
    options: words.map((label) => ({ label, apply: label + end })),
    validFor: /^[\w:.-]*$/,
  });
  if (tag.length === name.length + 1) return offer(Object.keys(ATTRIBUTES));

  const whole = tag + (state.sliceDoc(pos, pos + LONGEST_TAG).split('<', 1)[0] ?? '');
  const attributes = Object.fromEntries(
    Array.from(whole.matchAll(/\s([\w:-]+)="([^"]*)"/g), ([, key, value]) => [key, value]),
  );
  const isInValue = tag.split('"').length % 2 === 0;
  if (isInValue) return offer(suggest?.(attributes, /\s([\w:-]+)="[^"]*$/.exec(tag)?.[1] ?? '') ?? []);
  if (!word && !explicit) return null;
  const own = Object.hasOwn(ATTRIBUTES, name) ? (ATTRIBUTES[name]?.split(' ') ?? []) : [];
  const names = [
    ...(suggest?.(attributes) ?? []),
    ...own,
    'id',
    'class',
    'style',
    'transform',
    ...PRESENTATION_PROPERTIES,
  ];
  return offer(
    names.filter((other) => other && !(other in attributes)),
    '="',
  );
}

export const svgLanguage = (suggest: Suggest | undefined): Extension => [
  xmlLanguage,
  xmlLanguage.data.of({ autocomplete: (context: CompletionContext) => complete(context, suggest) }),
];
