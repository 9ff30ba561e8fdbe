import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildCircuit } from '../../../graph/circuit.ts';
import { packSubpatch, setExposed, unpackSubpatch } from '../../../graph/edits/subpatch.ts';
import { outerCableKeeper, renameArrivals } from '../../../graph/edits/subpatch-ports.ts';
import { connect, setParam } from '../../../graph/edits/wiring.ts';
import { Patch } from '../../../graph/patch.ts';
import { History } from '../../../graph/svg/history.ts';
import { createElement, parseSvg, serializeSvg } from '../../../graph/svg/index.ts';
import { cable, node, patchOf, TYPES } from '../small-patch.ts';

const BOX = { x: 0, y: 0, width: 100, height: 100 };

function pack(patch, ids) {
  let element = null;
  patch.document.transact((tx) => {
    element = packSubpatch(
      tx,
      patch,
      ids.map((id) => patch.node(id)),
      BOX,
    );
  });
  return element.attributes.id;
}

const unpack = (patch, id) => patch.document.transact((tx) => unpackSubpatch(tx, patch, patch.node(id), BOX));
const expose = (patch, id, name) =>
  patch.document.transact((tx) => setExposed(tx, patch, patch.node(id), name, true));

/** What reaches each real port from each real node, through any inlets and outlets. */
function routes(patch) {
  const { nodes, cables } = buildCircuit(patch);
  const found = [];
  const follow = (origin, from, gain) => {
    for (const cable of cables.values()) {
      if (cable.from !== from) continue;
      if (nodes.get(cable.to).type.role) follow(origin, cable.to, gain * cable.amount);
      else found.push(`${origin}>${cable.to}.${cable.toPort}*${gain * cable.amount}`);
    }
  };
  for (const { id, type } of nodes.values()) if (!type.role) follow(id, id, 1);
  return found.sort();
}

test('packing, nesting, saving and unpacking never change what is wired to what', () => {
  const ids = [...'abcdef'];
  const id = fc.constantFrom(...ids);
  const link = fc
    .tuple(id, id, fc.constantFrom('in', 'level'))
    .map(([from, to, port]) => `${from}>${to}.${port}`);
  const property = fc.property(fc.uniqueArray(link), fc.subarray(ids, { minLength: 2 }), (links, chosen) => {
    const patch = patchOf(
      ids.map((name) => node(name, 'web')),
      links.map((text, at) => cable(`${text}*${at + 1}`)),
    );
    const before = routes(patch);
    expect(before).toHaveLength(links.length);
    const outer = pack(patch, chosen);
    const inner = pack(patch, chosen.slice(1));
    expect(routes(new Patch(parseSvg(serializeSvg(patch.document)), TYPES))).toEqual(before);
    unpack(patch, outer);
    expect(routes(patch)).toEqual(before);
    unpack(patch, inner);
    expect(routes(patch)).toEqual(before);
    expect([patch.nodes.size, patch.connectors.size, patch.faults]).toEqual([ids.length, links.length, []]);
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

test('a subpatch is polyphonic when its input is', () => {
  const patch = patchOf(node('v', 'poly'), node('a', 'mod'), node('b', 'web'), cable('v>a'), cable('a>b'));
  const id = pack(patch, ['a']);
  expect(patch.node(id).spec).toMatchObject({ inputs: { in: 'pitch' }, outputs: { out: 'audio' } });
  expect(buildCircuit(patch).nodes.get('b').voices).toBe(4);
});

test('an exposed knob is set and modulated from outside, through two levels', () => {
  const patch = patchOf(node('lfo', 'tone'), node('a', 'web'), node('b', 'web'));
  const outer = pack(patch, ['a', 'b']);
  expose(patch, 'a', 'level');
  expose(patch, 'b', 'level');
  pack(patch, ['b']);
  const knob = { node: outer, port: 'level-2' };
  patch.document.transact((tx) => setParam(tx, patch, knob, 0.25));
  patch.document.transact((tx) => connect(tx, patch, { node: 'lfo', port: 'out' }, knob));
  expect(patch.node('b').params.level).toBe(0.25);
  expect(patch.node(outer).params).toEqual({ level: 1, 'level-2': 0.25 });
  expect(routes(patch)).toEqual(['lfo>b.level*1']);
  unpack(patch, outer);
  expect(routes(patch)).toEqual(['lfo>b.level*1']);
});

test('cables outside follow a renamed port, go with a removed one, and stay when a port is copied', () => {
  const patch = patchOf(node('a', 'tone'), node('b', 'web'), node('c', 'web'), cable('a>b'), cable('b>c'));
  pack(patch, ['b']);
  const history = new History(patch.document, [(_, tx) => keepCables(tx)]);
  const keepCables = outerCableKeeper(patch);
  const inlet = patch.node('inlet').element;

  history.edit((tx) => tx.set(inlet, { 'data-param-name': 'side' }));
  const twin = createElement('g', { ...inlet.attributes, id: 'twin' });
  history.edit((tx) => tx.insert(inlet.parent, twin, inlet));
  history.edit((tx) => renameArrivals(tx, patch, [twin]));
  expect([routes(patch), patch.faults]).toEqual([['a>b.in*1', 'b>c.in*1'], []]);
  expect(Object.keys(patch.node('subpatch').spec.inputs)).toEqual(['side-2', 'side']);

  history.edit((tx) => {
    for (const { element } of [patch.node('outlet'), ...patch.cablesOf('outlet')]) tx.remove(element);
  });
  expect([routes(patch), patch.faults]).toEqual([['a>b.in*1'], []]);
});
