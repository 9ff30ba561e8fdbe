import {
  FAMILIES,
  isChoiceParam,
  isNumberParam,
  isPortParam,
  type NumberParam,
  type Param,
  SIGNALS,
  UNITS,
} from '../../graph/node-spec.ts';
import type { NodeType } from '../node-type.ts';

type Expect = (holds: unknown, field: string, rule: string) => void;

/** Names end up in attribute names, where capitals do not survive every tool. */
const NAME = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
const NAME_RULE = 'must be lower-case letters and digits, with hyphens between words';
const FUNCTIONS = [
  'voices',
  'widens',
  'latency',
  'standIn',
  'derive',
  'webAudio',
  'modular',
  'controller',
] as const;
const FIELDS = [
  'hosted',
  ...['type', 'title', 'family', 'help', 'keywords', 'inputs', 'outputs', 'params'],
  ...['bus', 'songRole', 'implicit', 'countNotes', 'progress'],
  ...['channels', 'mixes', 'midi', 'delays', 'warmUp', 'role', 'panel', ...FUNCTIONS],
];

const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const oneOf = (options: readonly unknown[]): string => `must be one of ${options.join(', ')}`;

/** Checks what the type checker cannot, or did not because the author writes JavaScript. */
export function checkDefinition(definition: Partial<NodeType>): void {
  if (!isObject(definition)) throw new TypeError('defineNode takes an object.');
  const { type, title, family, help, inputs = {}, outputs = {}, params = {}, panel } = definition;
  const expect: Expect = (holds, field, rule) => {
    if (!holds) throw new TypeError(`Node type "${type}": ${field} ${rule}.`);
  };

  for (const field of Object.keys(definition)) expect(FIELDS.includes(field), field, 'is not a known field');
  expect(isText(type) && NAME.test(String(type)), 'type', NAME_RULE);
  expect(title === undefined || isText(title), 'title', 'must be text');
  expect(family && FAMILIES.includes(family), 'family', oneOf(FAMILIES));
  expect(isText(help), 'help', 'must be a sentence');
  const { keywords = [] } = definition;
  expect(Array.isArray(keywords) && keywords.every(isText), 'keywords', 'must list words');
  expect([undefined, 1, 2, 'input'].includes(definition.channels), 'channels', oneOf([1, 2, 'input']));
  const { warmUp = 0 } = definition;
  expect(warmUp >= 0 && warmUp <= 1, 'warmUp', 'must be from 0 to 1 second');
  expect(panel === undefined || typeof panel?.draw === 'function', 'panel.draw', 'must be a function');
  expect(!panel || typeof panel.height === 'function' || panel.height > 0, 'panel.height', 'must be above 0');

  const names = new Set<string>();
  for (const [group, members] of Object.entries({ inputs, outputs, params })) {
    expect(isObject(members), group, 'must be an object');
    for (const [name, member] of Object.entries(members)) {
      const field = `${group}.${name}`;
      expect(NAME.test(name), field, NAME_RULE);
      expect(!names.has(name), field, 'has the name of another port');
      names.add(name);
      if (group === 'params') checkParam(member, field, expect);
      else expect(SIGNALS.includes(member), field, oneOf(SIGNALS));
    }
  }

  const { webAudio, modular, controller, delays } = definition;
  for (const field of FUNCTIONS) {
    expect(['undefined', 'function'].includes(typeof definition[field]), field, 'must be a function');
  }
  expect(!(webAudio && modular), 'modular', 'cannot stand beside webAudio');
  expect(!controller || modular, 'controller', 'needs modular');
  expect(delays === undefined || Object.hasOwn(inputs, delays), 'delays', 'must name an input');
  const hasPorts =
    Object.keys({ ...inputs, ...outputs }).length > 0 || Object.values(params).some(isPortParam);
  expect(webAudio || modular || !hasPorts, 'webAudio or modular', 'must give the sound of a type with ports');
}

function checkParam(param: Param, field: string, expect: Expect): void {
  expect(isObject(param), field, 'must be an object');
  const kinds = ['number', 'string', 'boolean'];
  expect(kinds.includes(typeof param.default), `${field}.default`, 'must be a number, text, true or false');
  if (isNumberParam(param)) checkNumber(param, field, expect);
  else if (isChoiceParam(param)) {
    expect(
      Array.isArray(param.options) && param.options.every(isText),
      `${field}.options`,
      'must list names',
    );
    expect(param.options.includes(param.default), `${field}.default`, oneOf(param.options));
  }
}

function checkNumber(param: NumberParam, field: string, expect: Expect): void {
  const { min, max, unit, taper = 'linear', step } = param;
  const tapers = ['linear', 'log', 'square'];
  expect(Number.isFinite(min), `${field}.min`, 'must be a number');
  expect(Number.isFinite(max) && max > min, `${field}.max`, 'must be a number above min');
  expect(param.default >= min && param.default <= max, `${field}.default`, 'must be from min to max');
  expect(unit === undefined || UNITS.includes(unit), `${field}.unit`, oneOf(UNITS));
  expect(tapers.includes(taper), `${field}.taper`, oneOf(tapers));
  expect(taper !== 'log' || min > 0, `${field}.min`, 'must be above 0 for a log taper');
  expect(step === undefined || step > 0, `${field}.step`, 'must be above 0');
}
