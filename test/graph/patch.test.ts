import { describe, expect, test } from 'vitest';
import { canConnect, connect, repairIds, setParam, splice } from '../../graph/edits/wiring.ts';
import { reportFault } from '../../graph/fault.ts';
import { followCircuit } from '../../graph/follow-circuit.ts';
import { readPatch } from '../../graph/read-patch.ts';
import { parseSvg } from '../../graph/svg/index.ts';
import { cable, node, patchOf, patchText, TYPES } from './small-patch.ts';

const ends = (patch) =>
  [...patch.connectors.values()].map(
    ({ from, to, amount }) => `${from.node}>${to.node}.${to.port}*${amount}`,
  );

describe('reading', () => {
  test('fills in defaults, at any depth of groups', () => {
    const patch = patchOf(
      `<g><g>${node('a', ' Tone ', 'data-param-Wave="Low Saw"')}</g></g>`,
      node('b', 'web'),
      cable('a>b'),
    );
    expect(patch.node('a').params).toEqual({ frequency: 440, wave: 'low-saw' });
    expect([...patch.connectors.values()]).toMatchObject([
      { from: { port: 'out' }, to: { port: 'in' }, amount: 1 },
    ]);
    expect(patch.faults).toEqual([]);
  });

  test.each([
    [node('x', 'constructor'), 'Node "x": unknown type "constructor"'],
    [node('x', 'web', 'data-param-loud="1"'), 'Node "x": web has no parameter "loud"; it has level'],
    [node('x', 'web', 'data-param-level="much"'), 'Node "x": level: "much" is not a number'],
    [node('x', 'poly', 'data-param-count="2.5"'), 'Node "x": count: 2.5 is not a whole number'],
    [node('a', 'web'), 'Node "a": duplicate id'],
    [cable('a>gone'), 'Connector from "a" to "gone": there is no node "gone"'],
    [cable('a>a.wave'), 'Connector from "a" to "a": "a" has no input "wave"; it has frequency'],
    [cable('a>a*1e999'), 'Connector from "a" to "a": amount: "1e999" is too large'],
  ])('names the fault in %s, with its line', (line, message) => {
    expect(patchOf(node('a', 'tone'), line).faults.map(reportFault)).toEqual([
      { line: 3, column: 1, message },
    ]);
  });

  test('a missing type gets the ports that its cables name', () => {
    const patch = patchOf(node('a', 'tone'), node('x', 'rare'), cable('a>x.side'), cable('x.wet>a'));
    expect(patch.node('x').spec).toMatchObject({ inputs: { side: 'audio' }, outputs: { wet: 'audio' } });
    expect(patch.faults).toHaveLength(1);
  });

  const doubling = (id, depth) =>
    depth === 0
      ? node(id, 'web')
      : `${node(id, 'subpatch').replace('/>', '>')}<svg data-elementtype="contents">${doubling(`${id}a`, depth - 1)}${doubling(`${id}b`, depth - 1)}</svg></g>`;

  test.each([
    [patchText(doubling('n', 14)), 'limit of 20,000 nodes'],
    ['<svg data-inkpatch="2"/>', 'format 2'],
    [patchText(node('v', 'poly', 'data-param-count="129"')), 'limit of 128 voices'],
    [patchText(Array.from({ length: 20_001 }, (_, n) => node(`n${n}`, 'web'))), 'limit of 20,000 nodes'],
  ])('refuses what it cannot play at all (%#)', (text, reason) => {
    expect(() => readPatch(parseSvg(text), TYPES)).toThrow(reason);
  });
});

test('the sound hears of values and wiring, and never of a move', async () => {
  const patch = patchOf(node('a', 'tone'), node('b', 'web'), cable('a>b'));
  const heard = [];
  followCircuit(patch, {
    rewire: ({ cables }) => heard.push(`${cables.size} cables`),
    setParam: (...call) => heard.push(call.join(' ')),
    setAmount: (_, amount) => heard.push(`amount ${amount}`),
  });
  const [connector] = patch.connectors.keys();
  const edit = (change) => patch.document.transact(change);
  edit((tx) => tx.set(patch.node('a').element, { transform: 'translate(5 5)', 'data-label': 'Bass' }));
  edit((tx) => setParam(tx, patch, { node: 'a', port: 'frequency' }, 220));
  edit((tx) => tx.set(connector, { 'data-amount': 0.5 }));
  edit((tx) => tx.remove(patch.node('a').element));
  edit((tx) => tx.remove(connector));
  await Promise.resolve();
  expect(heard).toEqual(['1 cables', 'a frequency 220', 'amount 0.5', '0 cables']);
});

describe('edits', () => {
  const [from, to] = [
    { node: 'a', port: 'out' },
    { node: 'b', port: 'frequency' },
  ];

  test('the same two ports are joined once, with an amount that can be heard', () => {
    const patch = patchOf(node('a', 'tone'), node('b', 'tone', 'data-param-frequency="1000"'));
    for (let tries = 0; tries < 2; tries++) patch.document.transact((tx) => connect(tx, patch, from, to));
    expect(ends(patch)).toEqual(['a>b.frequency*750']);
    expect(canConnect(patch, from, { node: 'b', port: 'wave' })).toBe(false);
  });

  test('splicing keeps the amount on the last leg', () => {
    const patch = patchOf(node('a', 'tone'), node('b', 'tone'), node('c', 'web'), cable('a>b*9'));
    patch.document.transact((tx) => splice(tx, patch, [...patch.connectors.values()][0], patch.node('c')));
    expect(ends(patch)).toEqual(['a>c.in*1', 'c>b.frequency*9']);
  });

  test('a fresh id is not one that a dangling connector waits for', () => {
    const patch = patchOf(node('a', 'web'), node('a', 'web'), node('', 'web'), cable('a>web'));
    patch.document.transact((tx) => repairIds(tx, patch));
    expect([...patch.nodes.values()].map(({ id }) => id)).toEqual(['a', 'a-2', 'web-2']);
  });
});
