import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reconcile } from '../../../graph/svg/edits/reconcile.ts';
import { History } from '../../../graph/svg/history.ts';
import { createElement, parseSvg, serializeSvg } from '../../../graph/svg/index.ts';
import { closest, textContent, walk } from '../../../graph/svg/tree.ts';
import { AWKWARD_SVG } from '../../support/awkward-svg.ts';

const SEEDED = { seed: 1, numRuns: 300 };

const label = fc.string({ unit: fc.constantFrom(...'a <>&"\'\n\r\té🎹', ']]>', '&amp;', '--') });
const step = fc.record({
  kind: fc.constantFrom('set', 'unset', 'text', 'add', 'move', 'remove'),
  first: fc.nat(),
  second: fc.nat(),
  label,
});

function perform(edit, document, { kind, first, second, label }) {
  const elements = [];
  walk(document.root, (element) => elements.push(element));
  const [a, b] = [elements[first % elements.length], elements[second % elements.length]];
  if (kind === 'set') edit.set(a, { [['x', 'fill', 'id'][second % 3]]: label });
  if (kind === 'unset') edit.set(a, { x: undefined, id: undefined });
  if (kind === 'text') edit.setText(a, label);
  if (kind === 'add') edit.insert(a, createElement('g', { label }, [label]), a.children[second % 5]);
  if (kind === 'move' && !closest(b, (up) => up === a)) edit.insert(b, a, b.children[first % 5]);
  if (kind === 'remove' && a !== document.root) edit.remove(a);
}

test('any sequence of edits undoes and redoes through the same texts', () => {
  const property = fc.property(fc.array(fc.array(step, { minLength: 1, maxLength: 3 })), (gestures) => {
    const document = parseSvg(AWKWARD_SVG);
    const history = new History(document);
    for (const steps of gestures) {
      history.begin();
      for (const one of steps) history.edit((edit) => perform(edit, document, one));
      history.commit();
    }
    const last = serializeSvg(document);
    expect(serializeSvg(parseSvg(last))).toBe(last);
    while (history.canUndo) history.undo();
    expect(serializeSvg(document)).toBe(AWKWARD_SVG);
    while (history.canRedo) history.redo();
    expect(serializeSvg(document)).toBe(last);
  });
  fc.assert(property, SEEDED);
});

test('any label survives ten saves', () => {
  const property = fc.property(label, (value) => {
    let document = parseSvg("<svg><text id='old' label=''/></svg>");
    document.transact((edit) => {
      edit.set(document.byId('old'), { label: value });
      edit.insert(document.root, createElement('text', { id: 'new', label: value }, [value]));
    });
    for (let save = 0; save < 10; save++) {
      document.transact((edit) => edit.set(document.byId('old'), { save }));
      document = parseSvg(Buffer.from(serializeSvg(document)));
    }
    expect(document.byId('old').attributes.label).toBe(value);
    expect(document.byId('new').attributes.label).toBe(value);
    expect(textContent(document.byId('new'))).toBe(value);
  });
  fc.assert(property, SEEDED);
});

test('characters that XML cannot hold never make a file unreadable', () => {
  const document = parseSvg('<svg/>');
  document.transact((edit) => edit.set(document.root, { label: 'a\0b\uD800' }));
  expect(parseSvg(serializeSvg(document)).root.attributes.label).toBe('a\uFFFDb\uFFFD');
});

test('reconciling reaches any text, and undoes', () => {
  const property = fc.property(fc.array(step), (steps) => {
    const other = parseSvg(AWKWARD_SVG);
    for (const one of steps) other.transact((edit) => perform(edit, other, one));
    const wanted = serializeSvg(other);
    const document = parseSvg(AWKWARD_SVG);
    const history = new History(document);
    history.edit((edit) => reconcile(edit, document.top, parseSvg(wanted).top));
    expect(serializeSvg(document)).toBe(wanted);
    history.undo();
    expect(serializeSvg(document)).toBe(AWKWARD_SVG);
  });
  fc.assert(property, SEEDED);
});

test('reconciling one typed value changes one element', () => {
  const text = '<svg>\n<path d="1"/>\n<path d="2"/>\n<path d="3"/>\n</svg>';
  const document = parseSvg(text);
  const diff = document.transact((edit) =>
    reconcile(edit, document.top, parseSvg(text.replace('2', '9')).top),
  );
  expect(diff).toMatchObject([{ kind: 'update', after: { attributes: { d: '9' } } }]);
});

test('a cancelled gesture and a failed edit leave nothing behind', () => {
  const document = parseSvg(AWKWARD_SVG);
  const history = new History(document);
  history.begin();
  history.edit((edit) => edit.remove(document.byId('a')));
  history.cancel();
  const failing = (edit) => {
    edit.remove(document.byId('a'));
    edit.insert(document.byId('words'), document.byId('group'));
  };
  expect(() => history.edit(failing)).toThrow('cannot contain itself');
  expect(serializeSvg(document)).toBe(AWKWARD_SVG);
  expect(history.canUndo).toBe(false);
});

test('a follow-up is part of the step that caused it', () => {
  const document = parseSvg('<svg><g id="a"/><g id="b"/></svg>');
  const history = new History(document, [(_, edit) => edit.remove(document.byId('b'))]);
  history.edit((edit) => edit.remove(document.byId('a')));
  expect(serializeSvg(document)).toBe('<svg></svg>');
  history.undo();
  expect(serializeSvg(document)).toBe('<svg><g id="a"/><g id="b"/></svg>');
});

test('a version comes back exactly when its state does', () => {
  const document = parseSvg('<svg/>');
  const history = new History(document);
  const set = (x, mergeKey?) => history.edit((edit) => edit.set(document.root, { x }), mergeKey);
  const first = history.version;
  set(1, 'drag');
  const halfway = history.version;
  set(2, 'drag');
  const second = history.version;
  history.begin();
  set(3);
  const inGesture = history.version;
  history.cancel();
  expect(history.version).toBe(second);
  history.undo();
  expect(history.version).toBe(first);
  history.redo();
  expect(history.version).toBe(second);
  history.undo();
  set(4);
  expect(new Set([first, halfway, second, inGesture, history.version]).size).toBe(5);
});
