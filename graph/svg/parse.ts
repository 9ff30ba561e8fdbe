import { parseXml, XmlElement, XmlError, type XmlNode, XmlText } from '@rgrove/parse-xml';
import { SvgDocument } from './document.ts';
import { positionFinder, SvgError } from './errors.ts';
import { LIMITS, limitError, refuseTooManyElements } from './limits.ts';
import { decodeSvg } from './text/encoding.ts';
import { Entities, prologLength, withoutDoctype } from './text/prolog.ts';
import {
  createLeaf,
  isBlank,
  isElement,
  localName,
  type SvgElement,
  type SvgNode,
  type TextPosition,
  textContent,
} from './tree.ts';

// The XML parser wants one root, and a fragment has none, so all content is read inside this one.
const WRAPPER = 'inkpatch-content';

// Stands in for an entity until the whole text node is known. No XML text can contain it.
const EMPTY_ENTITY = '\0';
const MARKUP_ENTITY = '\x01';

const START_TAG = /<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/y;

/**
 * Reads an SVG document, or a fragment with no root.
 * @throws {SvgError} with the line, column and cause, if it is malformed or over a limit.
 */
export function parseSvg(input: string | Uint8Array | ArrayBuffer): SvgDocument {
  const data = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (data.length > LIMITS.bytes) throw limitError('bytes');
  const text = typeof data === 'string' ? data : decodeSvg(data);
  refuseTooManyElements(text);

  const prolog = text.slice(0, prologLength(text));
  const nodes = new Reader(text, prolog, new Entities(prolog)).read(1);
  checkTopLevel(nodes, text, prolog.length);
  return new SvgDocument(prolog ? [createLeaf('other', '', prolog), ...nodes] : nodes);
}

function checkTopLevel(nodes: readonly SvgNode[], text: string, contentStart: number): void {
  const stray = nodes.find((node) => node.type === 'text' && !isBlank(node));
  if (typeof stray?.source === 'string') {
    const offset = text.indexOf(stray.source, contentStart) + stray.source.search(/\S/);
    throw new SvgError('This is not SVG: there is text outside any element.', positionFinder(text)(offset));
  }
  const [first, second] = nodes.filter(isElement);
  if (first && second && localName(first) === 'svg') {
    throw new SvgError('An element follows the end of the <svg> element.', second.position);
  }
}

class Reader {
  readonly #text: string;
  readonly #entities: Entities;
  /** The text as the XML parser gets it, and how far that shifts the content. */
  readonly #wrapped: string;
  readonly #shift: number;
  readonly #positionAt: (offset: number) => TextPosition;

  constructor(text: string, prolog: string, entities: Entities) {
    // XML forbids a blank line before the declaration, but templates often leave one.
    const opening = `${withoutDoctype(prolog).trimStart()}<${WRAPPER}>`;
    this.#text = text;
    this.#entities = entities;
    this.#wrapped = `${opening}${text.slice(prolog.length)}</${WRAPPER}>`;
    this.#shift = opening.length - prolog.length;
    this.#positionAt = positionFinder(text);
  }

  read(depth: number): SvgNode[] {
    try {
      const { root } = parseXml(this.#wrapped, {
        includeOffsets: true,
        preserveComments: true,
        resolveUndefinedEntity: (reference) => this.#resolve(reference),
      });
      return root?.children.map((child) => this.#convert(child, depth)) ?? [];
    } catch (error) {
      if (error instanceof XmlError) throw this.#explain(error);
      // The parser recurses, so nesting far past the limit overflows the stack before we can count.
      throw error instanceof RangeError ? limitError('depth') : error;
    }
  }

  #resolve(reference: string): string | undefined {
    const markup = this.#entities.expand(reference);
    if (markup === reference) return undefined;
    if (markup.includes('<')) return MARKUP_ENTITY;
    const nodes = markup.includes('&') ? new Reader(markup, '', this.#entities).read(1) : undefined;
    return (nodes?.map(textContent).join('') ?? markup) || EMPTY_ENTITY;
  }

  #explain({ message, pos }: XmlError): SvgError {
    const cause = message.slice(0, message.search(/ \(line \d+, column \d+\)\n/));
    // The parser counts code points, and offsets count UTF-16 units.
    let offset = 0;
    for (let seen = 0; seen < pos; seen++)
      offset += (this.#wrapped.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    const position = this.#positionAt(Math.min(Math.max(offset - this.#shift, 0), this.#text.length));
    return new SvgError(cause.includes(WRAPPER) ? 'Unexpected markup outside any element' : cause, position);
  }

  #convert(node: XmlNode, depth: number): SvgNode {
    if (node instanceof XmlElement) return this.#convertElement(node, depth);
    const source = this.#wrapped.slice(node.start, node.end);
    if (!(node instanceof XmlText)) return createLeaf('other', '', source);
    if (!node.text.includes(MARKUP_ENTITY)) return createLeaf('text', withoutMarks(node.text), source);
    const expansion = new Reader(this.#entities.expand(source), '', this.#entities).read(depth);
    return createLeaf('text', '', source, expansion);
  }

  #convertElement(node: XmlElement, depth: number): SvgElement {
    const position = this.#positionAt(node.start - this.#shift);
    if (depth > LIMITS.depth) throw limitError('depth', position);
    START_TAG.lastIndex = node.start;
    const start = START_TAG.exec(this.#wrapped)?.[0] ?? '';
    const end = this.#wrapped.slice(node.children.at(-1)?.end ?? node.start + start.length, node.end);
    const attributes = { ...node.attributes };
    if (start.includes('&')) {
      for (const [name, value] of Object.entries(attributes)) attributes[name] = withoutMarks(value);
    }
    const element: SvgElement = {
      type: 'element',
      name: node.name,
      value: '',
      attributes,
      children: node.children.map((child) => this.#convert(child, depth + 1)),
      parent: undefined,
      source: { start, end, attributes },
      position,
    };
    for (const child of element.children) child.parent = element;
    return element;
  }
}

const withoutMarks = (text: string): string =>
  text.replaceAll(EMPTY_ENTITY, '').replaceAll(MARKUP_ENTITY, '');
