import { describe, expect, test } from 'vitest';
import { createElement, parseSvg, SvgError, serializeSvg } from '../../../graph/svg/index.ts';
import { declareUtf8 } from '../../../graph/svg/text/encoding.ts';
import { namespaceOf, textContent } from '../../../graph/svg/tree.ts';
import { AWKWARD_SVG } from '../../support/awkward-svg.ts';

const edited = (text, edit) => {
  const document = parseSvg(text);
  document.transact((transaction) => edit(transaction, document));
  return serializeSvg(document);
};

const errorOf = (input) => {
  try {
    parseSvg(input);
  } catch (error) {
    expect(error).toBeInstanceOf(SvgError);
    return error;
  }
  throw new Error('It was accepted.');
};

describe('reading and writing', () => {
  test.each([
    AWKWARD_SVG,
    AWKWARD_SVG.replaceAll('\n', '\r\n'),
    `\uFEFF${AWKWARD_SVG}`,
    `\n\n${AWKWARD_SVG}`,
    '',
    '<rect/>\n<circle r="1"></circle> <!-- 🎹 -->',
    '<svg><text>🎹</text></svg>',
  ])('gives the same text back (%#)', (text) => {
    expect(serializeSvg(parseSvg(text))).toBe(text);
  });

  test.each([
    '[<!ENTITY s "<style><![CDATA[a{}]]></style>"><!ENTITY e "yes">]',
    `[<!ENTITY s 'say "]>'><!ENTITY e "yes">] `,
    `[<!-- it's ]> here --><!ENTITY e "yes">]`,
    '[<?note ]> "?><!ENTITY e "yes">]',
    'SYSTEM "a>b[1].dtd" [<!ENTITY e "yes">]',
  ])('finds the true end of a DOCTYPE with %s', (inside) => {
    const text = `<!DOCTYPE svg ${inside}><svg id="&e;"/>`;
    expect(parseSvg(text).root.attributes.id).toBe('yes');
    expect(serializeSvg(parseSvg(text))).toBe(text);
  });

  test('decodes entities, CDATA and markup entities', () => {
    const document = parseSvg(AWKWARD_SVG);
    expect(document.byId('a').attributes).toEqual({ id: 'a', fill: 'red & "blue"', x: '1>0' });
    expect(textContent(document.byId('words'))).toBe('a b<é> 🎹');
    expect(document.byId('dots').children[0].children[0].attributes.r).toBe('2');
  });

  test('an edit rewrites only the attributes that it touched', () => {
    const text = edited(AWKWARD_SVG, (edit, document) => edit.set(document.byId('a'), { x: "it's", y: 2 }));
    expect(text).toBe(AWKWARD_SVG.replace("x = '1>0'", `x = 'it&apos;s' y="2"`));
  });

  test('a new element is indented like its neighbours, and leaves no gap when removed', () => {
    const before = '<svg>\n\t<g id="a"/>\n</svg>';
    const after = '<svg>\n\t<g id="a"/>\n\t<rect id="b"/>\n</svg>';
    expect(edited(before, (edit, { root }) => edit.insert(root, createElement('rect', { id: 'b' })))).toBe(
      after,
    );
    expect(edited(after, (edit, document) => edit.remove(document.byId('b')))).toBe(before);
  });

  test('a new element is SVG in a file that uses a prefix', () => {
    const text = edited('<s:svg xmlns:s="http://www.w3.org/2000/svg"/>', (edit, { root }) =>
      edit.insert(root, createElement('g')),
    );
    expect(text).toContain('<g xmlns="http://www.w3.org/2000/svg"/></s:svg>');
    expect(namespaceOf(parseSvg(text).root)).toBe('http://www.w3.org/2000/svg');
  });
});

describe('malformed text', () => {
  test.each([
    ['<svg>\n  <g>\n</svg>', 3, 1, /end tag for element g/],
    ['<?xml version="1.0"?>\n<svg a="1" a="2"/>', 2, 17, /Duplicate attribute/],
    ['<svg><text>🎹🎹</text>&nope;</svg>', 1, 23, /&nope;/],
    ['<svg/>\n</g>', 2, 1, /Unexpected markup/],
    ['<svg/>\n<g/>', 2, 1, /follows the end/],
    ['<!DOCTYPE svg [\n<!ENTITY e "]>">]>\n<svg>\n</g>', 4, 1, /end tag for element svg/],
    ['\n hello', 2, 2, /not SVG/],
  ])('%j is refused with its place and cause', (text, line, column, cause) => {
    expect(errorOf(text)).toMatchObject({ line, column, reason: expect.stringMatching(cause) });
  });

  const laughs = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('');
  test.each([
    ['200,000 elements', `<svg>${'<g/>'.repeat(200_000)}</svg>`],
    ['256 levels', '<g>'.repeat(257) + '</g>'.repeat(257)],
    ['256 levels', '<g>'.repeat(100_000)],
    ['1 MB of expanded entities', `<!DOCTYPE svg [<!ENTITY e0 "">${laughs}]><svg>&e30;</svg>`],
    ['refers to itself', '<!DOCTYPE svg [<!ENTITY e "&e;">]><svg>&e;</svg>'],
    ['256 MB', new Uint8Array(2 ** 28 + 1)],
  ])('names the limit: %s', (limit, input) => {
    expect(errorOf(input).message).toContain(limit);
  });
});

describe('bytes', () => {
  const text = '<svg><title>café €</title></svg>';
  const windows = Buffer.from(text.replace('€', '\x80'), 'latin1');
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE with none', Buffer.from(text, 'utf16le').swap16()],
    ['undeclared Windows-1252', windows],
    [
      'declared Windows-1252',
      Buffer.concat([Buffer.from('<?xml version="1.0" encoding="cp1252"?>'), windows]),
    ],
  ])('%s', (_, bytes) => {
    expect(textContent(parseSvg(bytes).root)).toBe('café €');
  });

  test('text stored as UTF-8 says so', () => {
    const stored = Buffer.from(declareUtf8(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`));
    expect(textContent(parseSvg(stored).root)).toBe('café €');
  });
});
