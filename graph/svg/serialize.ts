import { stringify } from 'svgson';
import type { SvgDocument } from './document.ts';
import type { SvgElement, SvgNode, TagSource } from './tree.ts';

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const escapeEach = (text: string, special: RegExp): string =>
  text.replace(special, (character) => ESCAPES[character] ?? character);

// A reader turns literal tabs and line breaks in a value into spaces, so they are escaped too.
function quoted(name: string, value: string, quote = '"'): string {
  // A reader turns a literal line break into a space. So a list whose items end in semicolons can be written
  // an item a line, which diffs well, and still reads back as it was.
  const items = name.startsWith('data-') && value.endsWith(';') ? value.split('; ') : [value];
  const special = quote === '"' ? /[&<"\t\n\r]/g : /[&<'\t\n\r]/g;
  return quote + items.map((item) => escapeEach(item, special)).join(';\n') + quote;
}

const writeAttribute = (name: string, value: string): string => `${name}=${quoted(name, value)}`;

const ATTRIBUTE = /(\s+)([^\s=]+)(\s*=\s*)(?:"[^"]*"|'[^']*')/g;

/** Writes a document. Markup that no edit touched comes back exactly as it was read. */
export function serializeSvg(document: SvgDocument): string {
  return serializeNodes(document.top.children);
}

function serializeNodes(nodes: readonly SvgNode[]): string {
  const parts: string[] = [];
  for (const node of nodes) write(node, parts);
  return parts.join('');
}

function write(node: SvgNode, parts: string[]): void {
  if (node.type !== 'element') {
    parts.push(node.source ?? escapeEach(node.value, /[&<>\r]/g));
    return;
  }
  const start = node.source
    ? reviseStartTag(node, node.source)
    : stringify({ ...node, children: [] }, { transformAttr: writeAttribute });
  const end = node.source?.end;
  if (!end && node.children.length === 0) {
    parts.push(start);
    return;
  }
  parts.push(end ? start : `${start.slice(0, -2)}>`);
  for (const child of node.children) write(child, parts);
  parts.push(end || `</${node.name}>`);
}

/** Changes only the attributes that differ, so the others keep their order, quotes and spacing. */
function reviseStartTag({ attributes }: SvgElement, source: TagSource): string {
  if (attributes === source.attributes) return source.start;
  const revised = source.start.replace(ATTRIBUTE, (whole, space: string, name: string, equals: string) => {
    const value = attributes[name];
    if (value === undefined) return '';
    return value === source.attributes[name]
      ? whole
      : space + name + equals + quoted(name, value, whole.at(-1));
  });
  const added = Object.entries(attributes)
    .filter(([name]) => !Object.hasOwn(source.attributes, name))
    .map(([name, value]) => ` ${writeAttribute(name, value)}`);
  const lastAttributeEnd = revised.slice(0, source.end ? -1 : -2).trimEnd().length;
  return revised.slice(0, lastAttributeEnd) + added.join('') + revised.slice(lastAttributeEnd);
}
