import type { NodeType } from '../audio/define-node.ts';
import {
  canBypass,
  FAMILIES,
  isChoiceParam,
  isNumberParam,
  isToggleParam,
  type Param,
  type Ports,
} from '../graph/node-spec.ts';
import { formatNumber, formatValue } from '../graph/values/format-value.ts';
import { FAMILY_NAMES } from '../src/face/theme.ts';

const INTRODUCTION = `# Nodes

<!-- Written by \`npm run docs:nodes\` from the definitions in audio/nodes. Edit those. -->

Each heading is a node's \`data-nodetype\`, and each parameter is an attribute \`data-param-NAME\`.

- A port carries \`audio\`, a \`control\`, a \`pitch\` in semitones from A4, or a \`gate\`, which is open at 0.5 or more.
- A number is also an input of the same name, and what arrives adds to it. Its range is the knob's travel,
  which a typed value may pass. A *fixed* number has no input and keeps to its range.
- A node runs once for each voice of its widest input, unless it *mixes voices* first.
- A \`velocity\` input with no cable counts as 1.
- A node with a \`clock\` plays its first step on the first pulse, and on the one at or after a \`reset\`.
  One that is added while the clock runs joins at the step that it would have reached.
`;

const code = (text: string): string => `\`${text}\``;
const row = (...cells: string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function rangeOf(param: Param): string {
  if (isNumberParam(param)) {
    return `${formatNumber(param.min, param.unit)} to ${formatNumber(param.max, param.unit)}${param.fixed ? ', fixed' : ''}`;
  }
  if (isChoiceParam(param)) return param.options.join(', ');
  if (isToggleParam(param)) return 'on, off';
  if (param.file) return param.file === 'audio' ? 'an embedded file' : 'a linked file';
  return param.device ? 'a device name' : 'text';
}

function defaultOf(param: Param): string {
  const text = formatValue(param.default, param);
  return text && typeof param.default === 'string' ? code(text) : text;
}

function portList(heading: string, ports: Ports): string[] {
  const names = Object.entries(ports).map(([name, signal]) =>
    name === signal ? code(name) : `${code(name)} (${signal})`,
  );
  return names.length > 0 ? [`- ${heading}: ${names.join(', ')}`] : [];
}

function section(node: NodeType): string {
  const traits = [
    { modular: 'Modular', 'web-audio': 'Web Audio', none: 'No sound of its own' }[node.engine],
    node.mixes && 'mixes voices',
    canBypass(node) && 'can be bypassed',
  ];
  const params = Object.entries(node.params).map(([name, param]) =>
    row(code(name), defaultOf(param), rangeOf(param), param.help ?? ''),
  );
  const blocks = [
    [`### ${node.type}`],
    [node.help],
    [
      ...portList('Inputs', node.inputs),
      ...portList('Outputs', node.outputs),
      `- ${traits.filter(Boolean).join(', ')}`,
    ],
    params.length > 0
      ? [row('parameter', 'default', 'range', 'notes'), row('---', '---', '---', '---'), ...params]
      : [],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

/** The text of docs/nodes.md. */
export function nodeReference(types: readonly NodeType[]): string {
  const families = FAMILIES.map((family) => ({
    name: FAMILY_NAMES[family],
    nodes: types.filter((type) => type.family === family),
  }));
  const contents = families.map(({ name, nodes }) =>
    row(name, nodes.map(({ type }) => `[${type}](#${type})`).join(', ')),
  );
  return [
    INTRODUCTION,
    `${[row('family', 'types'), row('---', '---'), ...contents].join('\n')}\n`,
    ...families.flatMap(({ name, nodes }) => [`## ${name}\n`, ...nodes.map(section)]),
  ].join('\n');
}
