import { expect, test } from 'vitest';
import { renameIds } from '../../../graph/svg/edits/references.ts';
import { translateTransform } from '../../../graph/svg/matrix.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { parseLength, stretchOf } from '../../../graph/svg/shapes/length.ts';
import { frameTime } from '../../../graph/svg/style/animation.ts';
import { readDeclaration, writeDeclaration } from '../../../graph/svg/style/inline-style.ts';
import { createElement } from '../../../graph/svg/tree.ts';

test.each([
  ['25.4mm', 96],
  [' 72PT ', 96],
  ['1e1px', 10],
  ['25%', 50],
  ['auto', undefined],
  ['3 apples', undefined],
])('the length %s is %s', (text, length) => expect(parseLength(text, 200)).toBe(length));

test('a page is stretched only where its aspect ratio is not preserved', () => {
  const page = { viewBox: '0 0 10 10', width: 100, height: 300 };
  expect(stretchOf(createElement('svg', page))).toBe(1);
  expect(stretchOf(createElement('svg', { ...page, preserveAspectRatio: 'none' }))).toBe(3);
});

test.each([
  [undefined, 'translate(1 2)'],
  ['translate(5) rotate(30)', 'translate(6 2) rotate(30)'],
  ['matrix(.12345678,0,0,1,3,4)', 'matrix(0.12345678 0 0 1 4 6)'],
  ['scale(2)', 'translate(1 2) scale(2)'],
  ['scale(1 2 3)', 'translate(1 2)'],
])('moving the transform %s gives %s', (text, moved) =>
  expect(translateTransform(text, { x: 1, y: 2 })).toBe(moved),
);

test.each([
  ['fill: red; stroke: blue', 'fill', 'fill: X; stroke: blue'],
  ['mask:url(data:a;b);FILL:red!important', 'fill', 'mask:url(data:a;b);FILL:X'],
  ["font-family:'a;fill:b'", 'fill', "font-family:'a;fill:b';fill:X"],
  ['font-size:1px;font:2px serif', 'font-size', 'font:2px serif;font-size:X'],
])('in the style %s, %s is set', (style, property, result) => {
  expect(writeDeclaration(style, property, 'X')).toBe(result);
  expect(readDeclaration(result, property)).toBe('X');
});

test('renaming an id takes every reference along, and no colour', () => {
  const markup = (id: string) =>
    `<g id="${id}" data-to="${id}" data-label="abc" fill="url('#${id}') #abc"><style>#${id} { fill: #abc; mask: url(#${id}) }</style><use x:href="#${id}"/><set begin="1s; ${id}.end"/></g>`;
  const svg = parseSvg(markup('abc'));
  svg.transact((transaction) => renameIds(transaction, svg.top, new Map([['abc', 'new']]), ['data-to']));
  expect(serializeSvg(svg)).toBe(markup('new'));
});

test.each([
  [{ dur: '4s' }, 2],
  [{ dur: '600ms', calcMode: 'discrete' }, 0.2],
  [{ dur: '01:40', begin: '1s', keyTimes: '0;0.1;1' }, 11],
])('the middle of three frames, with %o, shows at %d s', (timing, seconds) => {
  expect(frameTime(createElement('animate', { values: 'a;b;c', ...timing }), 1)).toBeCloseTo(seconds);
});
