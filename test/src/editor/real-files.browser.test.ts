import { expect, test } from 'vitest';
import { mount } from './mount.ts';

const RED = 'rgb(255, 0, 0)';

function open(root: string, content: string) {
  const { editor, drawn } = mount(`<svg ${root}>${content}</svg>`);
  const it = editor.document.byId('it');
  return {
    editor,
    it,
    bounds: () => editor.boundsOf(it),
    style: (property) => getComputedStyle(drawn().querySelector('#it')).getPropertyValue(property),
  };
}

test.each([
  ['10vw', 30],
  ['10vh', 20],
  ['10vmin', 20],
  ['10svmax', 30],
  ['2rem', 40],
  ['2rlh', 50],
])("%s refers to the file, and not to the host's page", (length, pixels) => {
  const { bounds } = open(
    'width="300" height="200"',
    `<style>svg { font: 20px/25px serif }</style><rect id="it" font-size="7" width="${length}" height="1"/>`,
  );
  expect(bounds().width).toBeCloseTo(pixels);
});

test("rem follows an edit of the root's font size, and does not feed on itself", () => {
  const { editor, bounds, style } = open(
    'font-size="2rem"',
    '<rect id="it" font-size="0.5rem" width="1rem" height="1"/>',
  );
  expect([bounds().width, style('font-size')]).toEqual([32, '16px']);
  editor.edit((transaction) => transaction.set(editor.document.root, { 'font-size': '3rem' }));
  expect([bounds().width, style('font-size')]).toEqual([48, '24px']);
});

test('a name that ends like a length is left alone', () => {
  const { style } = open('', '<style>.m-1rem { fill: red }</style><rect id="it" class="m-1rem"/>');
  expect(style('fill')).toBe(RED);
});

test.each([
  ['svg > rect', true],
  ['svg *', true],
  ['svg svg rect', false],
  ['* > * > *', false],
])('the selector "%s" sees no element above the root', (selector, selects) => {
  const { style } = open('', `<style>${selector} { fill: red }</style><rect id="it"/>`);
  expect(style('fill') === RED).toBe(selects);
});

test('an href in a namespace other than XLink refers to nothing', () => {
  const using = (namespace) =>
    open(`xmlns:l="${namespace}"`, '<rect id="a" width="5" height="5"/><use id="it" l:href="#a"/>').bounds();
  expect(using('http://www.w3.org/1999/xlink').width).toBe(5);
  expect(using('urn:other')).toBeUndefined();
});

test.each([
  '<svg id="it" x="1em" y="2ch" font-size="40"><rect width="9" height="9"/></svg>',
  '<rect id="it" width="9" height="9" style="rotate: 20deg; scale: 2; translate: 5px"/>',
  '<g id="it" transform="scale(2),,translate(5)"><rect width="9" height="9"/></g>',
  '<g id="it" transform="scale(2.)"><rect width="9" height="9"/></g>',
])('a nudge moves %s by its own distance', (markup) => {
  const { editor, it, bounds } = open('viewBox="0 0 200 200"', markup);
  const before = bounds();
  editor.configure({ snap: 1 });
  editor.select([it]);
  editor.run('nudge-down-far');
  expect(bounds()).toEqual({
    x: expect.closeTo(before.x),
    y: expect.closeTo(before.y + 10),
    width: expect.closeTo(before.width),
    height: expect.closeTo(before.height),
  });
});

test('anchors stand on a shape whose units only the browser knows', () => {
  const { editor, it } = open('', '<rect id="it" x="2rem" y="calc(3px + 4px)" width="9" height="9"/>');
  expect(editor.shapeOf(it).anchors(it, editor)[0].point).toEqual({ x: 32, y: 7 });
});

test('a group that underlines its text is not dissolved, since its members would lose the line', () => {
  const { editor, it } = open('', '<g id="it" text-decoration="underline"><text y="20">a</text></g>');
  editor.select([it]);
  editor.run('ungroup');
  expect(editor.document.contains(it)).toBe(true);
  expect(editor.notice.value).toContain('text decoration');
});
