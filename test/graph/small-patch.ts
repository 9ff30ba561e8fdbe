import { Patch } from '../../graph/patch.ts';
import { parseSvg } from '../../graph/svg/index.ts';

const level = { default: 1, min: 0, max: 2 };
const frequency = { default: 440, min: 20, max: 20000, unit: 'Hz', taper: 'log' };
const through = { inputs: { in: 'audio' }, outputs: { out: 'audio' } };
const portParams = { name: { default: 'in' }, signal: { default: 'audio', options: ['audio', 'pitch'] } };

const spec = (type, engine, more) => ({
  ...{ type, title: type, family: 'effect', help: '', engine, inputs: {}, outputs: {}, params: {} },
  ...more,
});

/** Types with no sound, so that the graph is tested on its own. */
export const TYPES = [
  spec('tone', 'web-audio', {
    outputs: { out: 'audio' },
    params: { frequency, wave: { default: 'sine', options: ['sine', 'low-saw'] } },
  }),
  spec('web', 'web-audio', { ...through, params: { level } }),
  spec('echo', 'web-audio', { ...through, delays: 'in', params: { level } }),
  spec('mod', 'modular', { ...through, params: { level } }),
  spec('line', 'modular', { ...through, delays: 'in' }),
  spec('mix', 'modular', { ...through, mixes: true }),
  spec('poly', 'modular', {
    outputs: { pitch: 'pitch' },
    params: { count: { default: 4, min: 1, max: 128, unit: 'voices', fixed: true } },
    voices: ({ count }) => count,
  }),
  spec('subpatch', 'none', { role: 'subpatch' }),
  spec('inlet', 'modular', { ...through, role: 'inlet', params: portParams }),
  spec('outlet', 'modular', { ...through, role: 'outlet', params: portParams }),
];

export const node = (id, type, more = '') =>
  `<g id="${id}" data-elementtype="node" data-nodetype="${type}" ${more}/>`;

/** `a>b`, or `a.out>b.level*0.5`. */
export function cable(text) {
  const [, from, fromPort, to, toPort, amount] = /^(\w+)\.?(\w+)?>(\w+)\.?(\w+)?\*?(.+)?$/.exec(text);
  const data = { from, to, 'from-port': fromPort, 'to-port': toPort, amount };
  const attributes = Object.entries(data).flatMap(([name, value]) =>
    value ? `data-${name}="${value}"` : [],
  );
  return `<path data-elementtype="connector" ${attributes.join(' ')}/>`;
}

export const patchText = (...lines) => `<svg data-inkpatch="1">\n${lines.flat().join('\n')}\n</svg>`;

export const patchOf = (...lines) => new Patch(parseSvg(patchText(...lines)), TYPES);
